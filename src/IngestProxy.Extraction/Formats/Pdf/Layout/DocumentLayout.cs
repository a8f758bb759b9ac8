using IngestProxy.Extraction.Formats.Pdf.Layout.Margins;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Layout.Prose;
using IngestProxy.Extraction.Formats.Pdf.Layout.Sources;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Formats.Pdf.Tags;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Layout;

/// <summary>
/// Reports the structure of a file's pages. A page waits for the next few, which show what its running header is and
/// what the body's type is, so it is reported later than its plain text, under its own number.
/// </summary>
internal sealed class DocumentLayout
{
    // Left and right pages may have different headers, and the first page of a chapter has none.
    private const int PagesAhead = 4;

    // Full pages do not wait, so that they take no more memory than one.
    private const int MostWaitingWords = 100_000;

    private readonly ExtractionContext _context;
    private readonly StructureTree? _tree;
    private readonly PageAnnotations _annotations;
    private readonly PageLayout _layout;
    private readonly BlockWriter _writer;
    private readonly TypeCensus _census = new();
    private readonly Queue<(LayoutPage Page, PageMargins Margins)> _waiting = [];
    private readonly List<MarginRow> _marginRows = [];
    private int _waitingWords;

    /// <param name="context">Whose sink wants structure.</param>
    /// <param name="file">Null for pages that are pictures.</param>
    public DocumentLayout(ExtractionContext context, PdfFile? file = null)
    {
        _context = context;
        _writer = new BlockWriter(context.Text);
        _annotations = new PageAnnotations(context.Budget);
        _tree = file?.Peek(() => StructureTree.Open(file.Catalog));
        _layout = new PageLayout(file?.Peek(() => Bookmarks.Read(file.Catalog)));
    }

    /// <summary>The fields of the form whose values stand beside their labels.</summary>
    public IReadOnlySet<PdfDictionary> PlacedFields => _annotations.PlacedFields;

    /// <summary>Takes the page whose plain text has just been written.</summary>
    public void Add(int number, PageText text, PdfDictionary? dictionary)
    {
        var page = GlyphWords.Read(number, text);
        PageRulings.Read(text.Glyphs.Drawing!.Shapes, page);
        dictionary?.Origin.File.Peek(() => ReadDictionary(page, dictionary, hasPlaces: true));
        Add(page);
    }

    /// <param name="number">Of the page, or <see cref="TextSink.NoPage"/>.</param>
    /// <param name="read">What OCR has read on it.</param>
    /// <param name="dictionary">The page, unless it has been added with text of its own.</param>
    public void Add(int number, OcrPage read, PdfDictionary? dictionary = null)
    {
        var page = OcrWords.Read(number, read);
        var own = _waiting.LastOrDefault().Page;
        if (own?.Number == number)
        {
            own.IsStamp = own.Text.Length < page.Text.Length;
        }

        dictionary?.Origin.File.Peek(() => ReadDictionary(page, dictionary, hasPlaces: false));
        Add(page);
    }

    /// <summary>Reports all pages that wait, and ends their last block.</summary>
    /// <param name="currentPage">The page to which the plain text that follows belongs.</param>
    public void Flush(int currentPage)
    {
        while (_waiting.Count > 0)
        {
            WriteNext();
        }

        _writer.Close();
        _layout.Interrupt();
        _context.Text.MarkPage(currentPage);
    }

    private bool ReadDictionary(LayoutPage page, PdfDictionary dictionary, bool hasPlaces)
    {
        _annotations.Read(dictionary, page, hasPlaces);
        if (!hasPlaces)
        {
            return true;
        }

        var box = PdfPageTree.Inherited(dictionary, "CropBox") ?? PdfPageTree.Inherited(dictionary, "MediaBox");
        page.Bounds = PageAnnotations.BoxOf(box, dictionary, page.Frame) ?? default;
        page.Tags = page.IsPlain ? null : _tree?.TagsOf(dictionary);
        if (page.Tags is not null && !PageTags.AreSound(page))
        {
            page.Tags = null;
        }

        if (page.Tags is null)
        {
            return true;
        }

        page.Phrases = PhraseCutter.Cut(page);
        if (page.Phrases is not null)
        {
            PageTags.Apply(page, page.Tags, page.Phrases);
        }

        return true;
    }

    private void Add(LayoutPage page)
    {
        page.Phrases ??= PhraseCutter.Cut(page);
        if (page.Phrases is { } phrases)
        {
            _census.Count(phrases);
        }

        var margins = new PageMargins(page);
        _marginRows.AddRange(margins.Rows);
        _waiting.Enqueue((page, margins));
        _waitingWords += page.Words.Count;
        while (_waiting.Count > PagesAhead || _waitingWords > MostWaitingWords)
        {
            WriteNext();
        }

        _context.Text.MarkPage(page.Number);
    }

    private void WriteNext()
    {
        var (page, margins) = _waiting.Dequeue();
        _waitingWords -= page.Words.Count;
        _marginRows.RemoveAll(row => row.Page < page.Number - PagesAhead);
        margins.Remove(_marginRows, _census.Body.Size);
        _context.Text.MarkPage(page.Number);
        if (TryLayOut(page) is { } blocks)
        {
            _writer.Write(page, blocks);
            return;
        }

        _layout.Interrupt();
        _writer.WriteLines(page);
    }

    // A bug in the layout is logged, and costs the page only its structure.
    private List<PageBlock>? TryLayOut(LayoutPage page)
    {
        try
        {
            return page.Phrases is { } phrases ? _layout.BlocksOf(page, phrases, _census) : null;
        }
        catch (Exception fault) when (!ParserFaults.FailsHostToo(fault))
        {
            _context.Budget.BugStack ??= ParserFaults.StackOf(fault);
            return null;
        }
    }
}
