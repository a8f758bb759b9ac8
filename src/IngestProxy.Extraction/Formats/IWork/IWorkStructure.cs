using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.IWork;

/// <summary>Follows the elements of an index, and reports its titles, items, links and tables.</summary>
/// <param name="attribute">Finds an attribute of the element that starts.</param>
internal sealed class IWorkStructure(Func<string, string?> attribute)
{
    // A cell says how far it is from the last, in a grid whose rows are this long.
    private const int RowLength = 256;

    private readonly Stack<(int Depth, Action End)> _endings = [];
    private int _columns = RowLength;
    private long _place;
    private bool _isInBody;

    /// <param name="name">That of the element that starts.</param>
    /// <param name="parent">That of the element around it.</param>
    /// <param name="depth">How many are around it.</param>
    /// <param name="text">Where its text goes.</param>
    public void Start(string name, string? parent, int depth, TextSink text)
    {
        if (parent is "datasource")
        {
            StartCell(text);
        }

        switch (name)
        {
            case "master-slides" or "headers" or "footers" or "slide-number-placeholder" or "menu-choices":
                text.MarkPlainOnlyStart();
                _endings.Push((depth, text.MarkPlainOnlyEnd));
                break;
            case "slide" or "workspace":
                text.MarkSectionStart();
                if (name is "workspace")
                {
                    text.MarkTitle(attribute("workspace-name"));
                }

                break;
            case "title-placeholder":
                text.MarkTitleStart();
                _endings.Push((depth, text.MarkTitleEnd));
                break;
            case "body-placeholder":
                _isInBody = true;
                _endings.Push((depth, () => _isInBody = false));
                break;
            case "p":
                if (_isInBody && Number("list-level") is > 0 and int level)
                {
                    text.MarkListItem(level - 1);
                }

                _endings.Push((depth, text.MarkBlockEnd));
                break;
            case "link":
                text.MarkLinkStart(attribute("href"));
                _endings.Push((depth, text.MarkLinkEnd));
                break;
            case "grid":
                _columns = Math.Clamp(Number("numcols") ?? RowLength, 1, RowLength);
                break;
            case "datasource":
                text.MarkTableStart();
                _place = -1;
                _endings.Push((depth, text.MarkTableEnd));
                break;
        }
    }

    public void End(int depth)
    {
        while (_endings.TryPeek(out var ending) && ending.Depth >= depth)
        {
            _endings.Pop().End();
        }
    }

    private void StartCell(TextSink text)
    {
        var step = Number("ct");
        var next = _place < 0 ? step ?? 0 : _place + (step ?? 1);
        if (step is null && next % RowLength >= _columns)
        {
            next += RowLength - (next % RowLength);
        }

        if (_place >= 0 && next / RowLength != _place / RowLength)
        {
            text.MarkRowEnd();
        }

        _place = Math.Max(0, next);
        text.MarkCell((int)(_place % RowLength));
    }

    private int? Number(string name) => int.TryParse(attribute(name), out var number) ? number : null;
}
