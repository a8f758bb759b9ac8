using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>
/// The text of one part (ODF 1.3, part 3). All kinds of document keep it in the same paragraphs. As in Tika, a repeated
/// cell or row is written once, however often it is said to repeat.
/// </summary>
/// <param name="context">Where the text goes.</param>
/// <param name="isBody">Whether this is the document's own content, whose slides or sheets are its pages.</param>
internal sealed class OpenDocumentText(ExtractionContext context, bool isBody) : ElementWalker(context.Budget)
{
    private readonly ProseWriter _body = new(context.Text);

    // The reading of a character follows its paragraph, where it breaks no word.
    private readonly ProseWriter _ruby = new(context.Text.NewAside());

    // To count the pages, it reads on when the sink is full.
    private readonly bool _countsPages = isBody && context.Request.Fields.Contains(Field.Pages);
    private readonly TextFonts _fonts = new();
    private OpenDocumentStructure? _structure;
    private bool _inRuby,
        _inFormula,
        _startsCell;

    /// <summary>The count of slides, drawing pages or sheets. Null for other documents.</summary>
    public int? Pages { get; private set; }

    protected override bool IsDone => _body.Text.IsFull && !_countsPages;

    /// <summary>Writes a part.</summary>
    /// <param name="open">Opens it.</param>
    /// <param name="openStyles">Opens the part of the styles that it shares, if there is another.</param>
    /// <returns>Whether the part is there and has an element.</returns>
    public bool Write(Func<Stream?> open, Func<Stream?>? openStyles = null)
    {
        if (context.Text.WantsPages)
        {
            _structure = new OpenDocumentStructure(context, new(ReadStyles), Attribute) { IsBody = isBody };
        }

        return Walk(open);

        // The plain text reads these parts too, and says whether their damage is a gap.
        OpenDocumentStyles ReadStyles()
        {
            var styles = new OpenDocumentStyles();
            var gaps = context.Budget.Gaps;
            if (openStyles is not null)
            {
                styles.Read(openStyles);
            }

            styles.Read(open);
            context.Budget.Gaps = gaps;
            return styles;
        }
    }

    protected override Content Start(string name)
    {
        if (_inFormula)
        {
            return StartInFormula(name);
        }

        FollowFonts(name);
        if (IsPage(name))
        {
            Pages = Pages.GetValueOrDefault() + 1;
            context.StartPage(Pages.Value);
        }

        _structure?.Start(name, Parent, Depth);
        switch (name)
        {
            case "creator" when _structure is { IsInAuthor: true }:
                return Content.Text;
            case "p" or "h" or "desc":
                _body.Separate('\n');
                return Content.Text;
            case "title" or "number" or "note-citation" or "footnote-citation" or "endnote-citation":
            case "header-decl" or "footer-decl" or "date-time-decl":
                _body.Separate(' ');
                return Content.Text;
            case "ruby-text":
                _inRuby = true;
                return Content.Text;
            case "s" or "tab" or "tab-stop" or "line-break" when Parent is not "tab-stops":
                _body.Write(
                    name switch
                    {
                        "s" => " ",
                        "line-break" => "\n",
                        _ => "\t",
                    }
                );
                return Content.Skipped;
            case "table-cell" or "list-item":
                _startsCell = true;
                return Content.Structure;
            case "math":
                _inFormula = true;
                return Content.Structure;
            case "frame"
            or "annotation"
            or "note"
            or "footnote"
            or "endnote"
            or "custom-shape"
            or "g"
            or "change-info"
            or "ruby":
                return Content.Structure;
            case "ruby-base":
                return Content.Text;

            // The stored value of a page's number holds for no page in particular.
            case "page-number"
            or "page-count"
            or "binary-data"
            or "settings"
            or "scripts":
            case "meta" when Parent is "document":
                return Content.Skipped;
            default:
                return
                    name.EndsWith("-template", StringComparison.Ordinal)
                    || name.EndsWith("-style", StringComparison.Ordinal)
                    ? Content.Skipped
                    : Content.Inherited;
        }
    }

    protected override void End(string name)
    {
        _fonts.Leave(Depth);
        switch (name)
        {
            case "p" or "h" or "desc" or "math" or "header-decl" or "footer-decl" or "date-time-decl":
                _body.EndLine();
                _body.TakeFrom(_ruby);
                _inFormula = false;
                break;
            case "title" or "number":
                _body.Separate(' ');
                break;
            case "ruby-text":
                _ruby.Separate(' ');
                _inRuby = false;
                break;
            case "table-cell" or "list-item":
                _startsCell = false;
                break;
        }

        _structure?.End(Depth);
        if (IsPage(name))
        {
            context.EndPage();
        }
    }

    protected override void Characters(ReadOnlySpan<char> text)
    {
        if (_structure is { IsInAuthor: true })
        {
            context.Text.MarkText(text);
            return;
        }

        _structure?.StartCharacters(text);
        if (_startsCell)
        {
            _body.Indent();
        }

        _startsCell = false;
        (_inRuby ? _ruby : _body).WriteCollapsed(_fonts.Current is { } font ? font.Map(text) : text);
    }

    private void FollowFonts(string name)
    {
        switch (name)
        {
            case "font-face" or "font-decl":
                _fonts.DeclareFace(Attribute("name"), Attribute("font-family"));
                break;
            case "style":
                _fonts.StartStyle(Attribute("name"));
                break;
            case "text-properties" or "properties" when Parent is "style":
                _fonts.SetFont(Attribute("font-name"), Attribute("font-family"));
                break;
            case "p" or "h" or "span" when _fonts.HasSymbols:
                _fonts.Enter(Depth, Attribute("style-name"), isParagraph: name is not "span");
                break;
        }
    }

    private bool IsPage(string name) =>
        isBody
        && Depth <= 3
        && (name, Parent) is ("page", "presentation" or "drawing" or "body") or ("table", "spreadsheet");

    // MathML 3, 3.2: the tokens are what is shown. An annotation says the same in another notation.
    private Content StartInFormula(string name)
    {
        if (name is not ("mi" or "mn" or "mo" or "mtext" or "ms"))
        {
            return Content.Structure;
        }

        _body.Separate(' ');
        return Content.Text;
    }
}
