using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// Reports the blocks, links and pictures that a page's tags stand for. It adds nothing to the plain text.
/// </summary>
internal sealed class HtmlStructure
{
    // WAI-ARIA gives this level to a heading that states none.
    private const int UsualHeadingLevel = 2;

    // A longer text is no mark or label, whatever its element says.
    private const int LongestMark = 24;

    private readonly TextSink _text;
    private readonly OpenElements _open;
    private readonly HtmlLists _lists;
    private readonly HtmlControls _controls;
    private int _openTables,
        _itemDepth;
    private bool _isPreformatted,
        _isInMark;
    private int? _endOfLineBreak;

    public HtmlStructure(TextSink text) =>
        (_text, _open, _lists, _controls) = (text, new OpenElements(End), new HtmlLists(text), new HtmlControls(text));

    public void Start(ref StructHtmlToken tag)
    {
        var kind = HtmlElements.Named(tag.Name.Memory.Span);
        if (kind is HtmlElement.Void or HtmlElement.Root)
        {
            return;
        }

        _open.MakeWayFor(kind);

        var hints = HtmlHints.Of(ref tag);
        var isLeftOut =
            hints.IsLeftOut
            || kind is HtmlElement.Unshown or HtmlElement.Navigation
            || (hints.IsDecoration && !kind.IsBlock());
        if (hints.IsHeading && kind < HtmlElement.Heading && !kind.HasNoContent())
        {
            kind = HtmlElement.Heading;
        }

        if (kind.IsBlock() && !isLeftOut)
        {
            MarkBoundary();
        }

        if (kind.HasNoContent())
        {
            if (!isLeftOut)
            {
                MarkEmptyElement(kind, ref tag);
            }
        }
        else if (_open.HasRoomFor(kind) && (!tag.IsSelfClosing || kind.IsPartOfTable()))
        {
            _open.Push(Open(kind, hints, isLeftOut, ref tag));
        }
    }

    public void End(ReadOnlySpan<char> name)
    {
        var kind = HtmlElements.Named(name);
        if (kind is HtmlElement.Root || kind.HasNoContent())
        {
            return;
        }

        if (!_open.End(string.GetHashCode(name), kind) && kind.IsBlock())
        {
            MarkBoundary();
        }
    }

    public void Finish() => _open.EndAll();

    private OpenElement Open(HtmlElement kind, HtmlHints hints, bool isLeftOut, ref StructHtmlToken tag)
    {
        var element = new OpenElement(string.GetHashCode(tag.Name.Memory.Span), kind) { Start = _text.Length };
        if (!isLeftOut && !_isInMark && !kind.IsBlock())
        {
            element.IsNoteMark = hints.IsNoteMark;
            element.IsItemLabel = hints.IsItemLabel;
            element.IsMarkInNote = hints.IsMarkInNote;
            isLeftOut = _isInMark = hints.IsNoteMark || hints.IsItemLabel;
        }

        if (isLeftOut)
        {
            _text.MarkPlainOnlyStart();
        }
        else
        {
            element.IsReported = (!_isPreformatted || !kind.IsBlock()) && TryMarkStart(kind, hints, ref tag);
        }

        _itemDepth = hints.ItemDepth ?? _itemDepth;
        return element with { IsLeftOut = isLeftOut };
    }

    private bool TryMarkStart(HtmlElement kind, HtmlHints hints, ref StructHtmlToken tag)
    {
        switch (kind)
        {
            case HtmlElement.Link:
                _text.MarkLinkStart(tag.GetAttribute("href").Memory.Span);
                break;
            case HtmlElement.Heading:
                var ofName = tag.Name.Memory.Span is ['h', >= '1' and <= '6' and var digit]
                    ? digit - '0'
                    : UsualHeadingLevel;
                _text.MarkHeading(Number("aria-level", ref tag) ?? ofName);
                break;
            case HtmlElement.Preformatted:
                _text.MarkPreformatted();
                _isPreformatted = true;
                break;
            case HtmlElement.List:
                _lists.Start(ref tag);
                break;
            case HtmlElement.Item:
                _lists.StartItem(ref tag);
                break;
            case HtmlElement.Table:
                _text.MarkTableStart(hints.IsPresentation ? TableKind.Layout : TableKind.Html);
                _openTables++;
                break;
            case HtmlElement.Cell when _openTables > 0:
                _text.MarkCell();
                _text.MarkSpan(Number("colspan", ref tag) ?? 1, Number("rowspan", ref tag) ?? 1);
                if (tag.Name.Memory.Span is "th")
                {
                    _text.MarkHeaderCell();
                }

                break;
            case HtmlElement.Row when _openTables == 0:
                return false;
            case HtmlElement.Select:
                _controls.StartSelect();
                break;
            case HtmlElement.Option:
                _controls.StartOption(ref tag);
                break;
            case HtmlElement.MathToken:
                _text.MarkText(" ");
                break;
        }

        return true;
    }

    private static int? Number(string attribute, ref StructHtmlToken tag) =>
        HtmlHints.Number(tag.GetAttribute(attribute).Memory.Span);

    private void MarkEmptyElement(HtmlElement kind, ref StructHtmlToken tag)
    {
        if (kind is HtmlElement.Input)
        {
            _controls.MarkInput(ref tag);
        }
        else if (kind is HtmlElement.Image)
        {
            var alternative = tag.GetAttribute("alt").ToString();
            if (AlternativeText.Describes(alternative))
            {
                _text.MarkText($" {alternative} ");
            }
        }
        else if (kind is HtmlElement.LineBreak)
        {
            // An empty line parts paragraphs, as mail programs write them.
            if (_endOfLineBreak is { } last && _text.IsBlankFrom(last))
            {
                MarkBoundary();
            }

            _endOfLineBreak = _text.Length;
        }
    }

    private void End(OpenElement element)
    {
        if (element.IsLeftOut)
        {
            _text.MarkPlainOnlyEnd();
        }

        if (element.IsNoteMark || element.IsItemLabel)
        {
            EndMark(element);
        }

        if (!element.IsReported)
        {
            return;
        }

        _isPreformatted &= element.Kind is not HtmlElement.Preformatted;
        if (element.Kind is HtmlElement.Heading or HtmlElement.Item or HtmlElement.Preformatted)
        {
            _text.MarkBlockEnd();
        }
        else if (element.Kind.IsBlock())
        {
            MarkBoundary();
        }

        if (element.Kind is HtmlElement.Link)
        {
            _text.MarkLinkEnd();
        }
        else if (element.Kind is HtmlElement.List)
        {
            _lists.End();
        }
        else if (element.Kind is HtmlElement.Row)
        {
            _text.MarkRowEnd();
        }
        else if (element.Kind is HtmlElement.Select)
        {
            _controls.EndSelect();
        }
        else if (element.Kind is HtmlElement.Option)
        {
            _controls.EndOption(element.Start);
        }

        if (element.Kind is not HtmlElement.Table)
        {
            return;
        }

        _text.MarkTableEnd();
        _openTables--;
    }

    private void EndMark(OpenElement element)
    {
        _isInMark = false;
        var written = _text.TextFrom(element.Start);
        var mark = written.Trim();
        if (mark is "" or { Length: > LongestMark } or ['[', ..])
        {
            _text.MarkText(written);
        }
        else if (element.IsItemLabel)
        {
            _text.MarkListItem(_itemDepth, ListNumber.OfDrawnLabel(mark));
        }
        else
        {
            _text.MarkText(NoteMarks.Spell(mark) + (element.IsMarkInNote ? " " : ""));
        }
    }

    // Highlighted code has an element for each of its lines.
    private void MarkBoundary()
    {
        if (!_isPreformatted)
        {
            _text.MarkBlockBoundary();
        }
    }
}
