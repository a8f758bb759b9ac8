using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.IWork;

/// <summary>
/// The text and properties in an iWork '09 index. The three programs share their vocabulary for paragraphs and tables.
/// </summary>
internal sealed class IWorkText(ExtractionContext context) : ElementWalker(context.Budget)
{
    // A real menu has a handful of choices.
    private const int MaxChoices = 4096;

    private readonly ProseWriter _body = new(context.Text);

    // Pages stores notes, comments, tables and footers ahead of the text that they belong to.
    private readonly ProseWriter _aside = new(context.Text.NewAside());
    private readonly Dictionary<string, string> _choices = [];
    private int _asideDepth,
        _propertyDepth,
        _pageGroups;
    private IWorkStructure? _structure;
    private Field? _property;
    private string? _choiceId;

    // Numbers and Keynote keep their properties at the end.
    protected override bool IsDone => false;

    private ProseWriter Writer => _asideDepth > 0 ? _aside : _body;

    protected override Content Start(string name)
    {
        if (_property is { } field)
        {
            context.Metadata.SetAsWritten(field, Attribute("string") ?? Attribute("val"));
        }
        else if (FieldOf(name) is { } property)
        {
            (_property, _propertyDepth) = (property, Depth);
        }

        switch (name)
        {
            // Templates for new sections and tables, and the placeholder text that they leave.
            case "section-prototypes" or "tabular-prototypes" or "stylesheet" or "style-browser-model" or "ghost-text":
                return Content.Skipped;
            case "footnotes"
            or "annotations"
            or "attachments"
            or "footers" when _asideDepth == 0 && context.MediaType is IWorkExtractor.Pages:
                _asideDepth = Depth;
                break;
            case "p":
                Writer.Separate('\n');
                return Content.Text;
            case "tab" or "br" or "lnbr" or "crbr" or "pgbr" or "sectbr" or "layoutbr" or "contbr":
                Writer.Separate(name is "tab" ? '\t' : '\n');
                break;
            case "page-number":
                Writer.Write(Attribute("value"));
                break;
            case "slide" or "workspace" or "page-start":
                context.Metadata.Pages = context.Metadata.Pages.GetValueOrDefault() + 1;
                if (name is not "page-start")
                {
                    context.StartPage(context.Metadata.Pages.Value); // Pages keeps much of a page's text apart.
                }

                break;
            case "page-group":
                _pageGroups++;
                break;
        }

        if (context.Text.WantsStructure)
        {
            (_structure ??= new(Attribute)).Start(name, Parent, Depth, Writer.Text);
        }

        StartInTable(name);
        return Content.Inherited;
    }

    protected override void End(string name)
    {
        if (name is "p" or "tabular-model")
        {
            Writer.EndLine();
        }

        _structure?.End(Depth);
        if (name is "slide" or "workspace")
        {
            context.EndPage();
        }

        if (Depth == _propertyDepth)
        {
            _property = null;
        }

        if (Depth == _asideDepth)
        {
            _asideDepth = 0;
        }

        if (Depth > 0)
        {
            return;
        }

        _body.TakeFrom(_aside);
        if (_pageGroups > context.Metadata.Pages.GetValueOrDefault())
        {
            context.Metadata.Pages = _pageGroups;
        }
    }

    protected override void Characters(ReadOnlySpan<char> text) => Writer.Write(text);

    private void StartInTable(string name)
    {
        switch (name)
        {
            case "tabular-model" when context.MediaType is IWorkExtractor.Numbers:
                // Only Numbers shows a table's name.
                WriteLine(Attribute("name"));
                break;
            case "chart-name":
                WriteLine(Attribute("string"));
                break;
            case "t":
                _choiceId = Parent is "menu-choices" ? Attribute("ID") : null;
                break;
            case "ct" when Attribute("s") is { } text:
                if (_choiceId is not null && _choices.Count < MaxChoices)
                {
                    _choices[_choiceId] = text;
                }

                WriteCell(text);
                break;
            case "n" or "rn":
                WriteCell(Attribute("v"));
                break;
            case "proxied-cell-ref":
                WriteCell(_choices.GetValueOrDefault(Attribute("IDREF") ?? ""));
                break;
        }
    }

    private void WriteCell(string? value)
    {
        if (string.IsNullOrEmpty(value))
        {
            return;
        }

        Writer.Indent();
        Writer.Write(value);
    }

    private void WriteLine(string? text)
    {
        Writer.EndLine();
        Writer.Write(text);
        Writer.EndLine();
    }

    private Field? FieldOf(string name) =>
        (Parent, name) switch
        {
            ("metadata", "title") => Field.Title,
            ("metadata", "authors") => Field.Author,
            ("metadata", "keywords") => Field.Keywords,
            ("metadata", "comment") => Field.Comments,
            ("metadata", "copyright") => Field.Rights,
            (_, "SLCreationDateProperty") => Field.Date,
            (_, "SLLastModifiedDateProperty") => Field.Modified,
            _ => null,
        };
}
