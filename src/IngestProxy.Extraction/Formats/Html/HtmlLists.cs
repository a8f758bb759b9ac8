using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>Counts the items of the open lists (HTML, 4.4.5 to 4.4.8).</summary>
internal sealed class HtmlLists(TextSink text)
{
    private readonly Stack<Counter> _open = [];

    public void Start(ref StructHtmlToken tag)
    {
        var start = HtmlHints.Number(tag.GetAttribute("start").Memory.Span);
        var isReversed = HtmlHints.Has("reversed", ref tag);

        // Without a start, a list that counts down has numbers only once its end is known.
        var isNumbered = tag.Name.Memory.Span is "ol" && (start is not null || !isReversed);
        var format = isNumbered ? ListNumber.FormatStartingWith(tag.GetAttribute("type").Memory.Span) : null;
        var depth = (_open.TryPeek(out var outer) ? outer.Depth : -1) + (tag.Name.Memory.Span is "dl" ? 0 : 1);
        _open.Push(new Counter(format, depth, start ?? 1, isReversed ? -1 : 1));
    }

    public void End() => _open.TryPop(out _);

    public void StartItem(ref StructHtmlToken tag)
    {
        if (!_open.TryPop(out var list))
        {
            text.MarkListItem(0);
            return;
        }

        var number = HtmlHints.Number(tag.GetAttribute("value").Memory.Span) ?? list.Next;
        text.MarkListItem(list.Depth, list.Format is null ? "" : $"{ListNumber.Format(number, list.Format)}.");
        _open.Push(list with { Next = number + list.Step });
    }

    private readonly record struct Counter(string? Format, int Depth, int Next, int Step);
}
