using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>Follows the elements of a part, and reports its structure. It adds nothing to the plain text.</summary>
internal sealed partial class OpenDocumentStructure
{
    private readonly ExtractionContext _context;
    private readonly TextSink _text;
    private readonly Func<string, string?> _attribute;
    private readonly Lazy<OpenDocumentStyles> _styles;
    private readonly OpenDocumentParagraphs _paragraphs;
    private readonly OpenDocumentTables _tables;
    private readonly OpenDocumentForms _forms;

    // What to do at the end of the open elements that need anything done.
    private readonly Stack<(int Depth, Action End)> _endings = [];
    private RecordedPages? _pages;
    private int _depth;
    private bool _isSpreadsheet,
        _hasTitle,
        _followsAside;
    private string _noteMark = "";

    /// <param name="context">Where the text goes.</param>
    /// <param name="styles">Those that apply to the part.</param>
    /// <param name="attribute">Finds an attribute of the element that starts.</param>
    public OpenDocumentStructure(
        ExtractionContext context,
        Lazy<OpenDocumentStyles> styles,
        Func<string, string?> attribute
    )
    {
        _context = context;
        _text = context.Text;
        _styles = styles;
        _attribute = attribute;
        _paragraphs = new OpenDocumentParagraphs(_text, styles, attribute);
        _tables = new OpenDocumentTables(_text);
        _forms = new OpenDocumentForms(_text, attribute);
    }

    /// <summary>Whether the part is the document's own content, which alone has pages.</summary>
    public bool IsBody { get; init; }

    /// <summary>Whether the characters of the open element belong to the structure alone.</summary>
    public bool IsInAuthor { get; private set; }

    /// <summary>Call before the plain text gets anything for the element.</summary>
    public void Start(string name, string? parent, int depth)
    {
        _depth = depth;
        if (!TryStartInText(name, parent) && !TryStartInTable(name, parent) && !TryStartApart(name, parent))
        {
            _forms.Read(name, parent);
        }
    }

    /// <summary>Call once the plain text has got all for the element.</summary>
    public void End(int depth)
    {
        while (_endings.TryPeek(out var ending) && ending.Depth >= depth)
        {
            _endings.Pop().End();
        }
    }

    /// <summary>The plain text drops a space after a note or a frame, since it has ended a line there.</summary>
    public void StartCharacters(ReadOnlySpan<char> characters)
    {
        if (_followsAside && characters is [' ' or '\t' or '\r' or '\n', ..])
        {
            _text.MarkText(" ");
        }

        _followsAside = false;
        _pages?.NoteText();
    }

    private void AtEnd(Action end) => _endings.Push((_depth, end));

    private bool TryStartInText(string name, string? parent)
    {
        switch (name)
        {
            case "p" or "h" when _isSpreadsheet:
                break;
            case "p" or "h":
                var breaksAfter = _paragraphs.Start(isHeading: name is "h", _pages);
                AtEnd(() =>
                {
                    _text.MarkBlockEnd();
                    _pages?.NoteText();
                    if (breaksAfter)
                    {
                        _pages?.Add(PageBreakKind.Forced);
                    }
                });
                break;
            case "s" when _paragraphs.IsPreformatted:
                const int MostSpaces = 256;
                _text.MarkText(new string(' ', Math.Clamp(_paragraphs.Number("c") ?? 1, 1, MostSpaces) - 1));
                break;
            case "a":
                _text.MarkLinkStart(_attribute("href"));
                AtEnd(_text.MarkLinkEnd);
                break;
            case "list" or "ordered-list" or "unordered-list" or "numbered-paragraph":
                _paragraphs.Lists.StartList(_attribute);
                if (name is "numbered-paragraph")
                {
                    _paragraphs.Lists.StartItem(_paragraphs.Number("start-value"));
                }

                AtEnd(_paragraphs.Lists.EndList);
                break;
            case "list-item":
                _paragraphs.Lists.StartItem(_paragraphs.Number("start-value"));
                break;
            case "soft-page-break":
                _pages?.Add(PageBreakKind.Rendered);
                break;
            case "text" when parent is "body" && IsBody:
                var pages = _pages = RecordedPages.Start(_text);
                AtEnd(() => pages?.Finish(_context.Metadata.Pages));
                break;
            case "page" when parent is "presentation" or "drawing" or "body":
                StartSlide();
                break;
            default:
                return false;
        }

        return true;
    }

    // A slide that its author has not named is called page1, page2 and so on.
    private void StartSlide()
    {
        var name = _attribute("name");
        var hasOwnName =
            name is not null && name.AsSpan().TrimEnd("0123456789").Trim() is not ("page" or "Slide" or "");
        _text.MarkSectionStart();
        _hasTitle = false;
        AtEnd(() =>
        {
            if (!_hasTitle && hasOwnName)
            {
                _text.MarkTitle(name);
            }
        });
    }

    private bool TryStartInTable(string name, string? parent)
    {
        switch (name)
        {
            case "table" when parent is "spreadsheet":
                _isSpreadsheet = true;
                _text.MarkSectionHeading();
                _text.MarkBlock(_attribute("name"));
                _tables.StartTable(TableKind.Sheet);
                AtEnd(_tables.EndTable);
                break;
            case "table" or "sub-table":
                var style = _pages is null ? default : _styles.Value.Paragraphs.Find(_attribute("style-name"));
                if (style.BreaksPageBefore is true)
                {
                    _pages?.Add(PageBreakKind.UnlessAtTop);
                }

                _tables.StartTable(TableKind.Unknown);
                AtEnd(_tables.EndTable);
                break;
            case "table-row":
                _tables.StartRow(_paragraphs.Number("number-rows-repeated"));
                AtEnd(_tables.EndRow);
                _pages?.StartRow();
                if (_pages is not null)
                {
                    AtEnd(_pages.EndRow);
                }

                break;
            case "table-cell" or "covered-table-cell":
                _pages?.StartCell();
                _tables.StartCell(_paragraphs.Number("number-columns-repeated"));
                AtEnd(_tables.EndCell);
                break;
            default:
                return false;
        }

        return true;
    }
}
