using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// The fast path: a sound file, read without PDFium until a page is in doubt. That page alone then goes to PDFium.
/// Where the two might not even mean the same page, a <see cref="PdfDoubtException"/> comes out, and the file must be
/// begun again.
/// </summary>
internal sealed class FastPages : IPdfPages
{
    // PDFium believes a count below this, and otherwise counts for itself.
    private const int MostPages = (1 << 20) - 1;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly ExtractionContext _context;
    private readonly PdfPageTree _tree;
    private readonly PageText _text;
    private readonly ContentCheck _check;
    private PageReader? _reader;
    private PdfiumDocument? _document;

    private FastPages(
        ReadOnlyMemory<byte> bytes,
        PdfFile file,
        PdfDictionary root,
        int count,
        ExtractionContext context
    )
    {
        _bytes = bytes;
        File = file;
        _tree = new PdfPageTree(root);
        Count = count;
        _context = context;
        _check = new ContentCheck(context.Budget);
        _text = new PageText(context.Text.WantsStructure);
    }

    public PdfFile File { get; }

    public int Count { get; }

    public PageText LastPage => _text;

    /// <summary>What was in doubt on each page that went to PDFium.</summary>
    public List<string> Doubts { get; } = [];

    public PdfiumDocument Document => _document ??= OpenInPdfium();

    /// <returns>
    /// Null for a file that is damaged, needs a password, or is too large to have its streams decrypted in memory.
    /// </returns>
    public static FastPages? Open(ReadOnlyMemory<byte> bytes, ExtractionContext context)
    {
        var file = new PdfFile(bytes, context.Budget);
        if (!file.IsSound)
        {
            return null;
        }

        if (file.IsEncrypted && (bytes.Length >= PdfiumDocument.LargeFileBytes || !file.TryUnlock()))
        {
            return null;
        }

        if (file.Catalog?.Dictionary("Pages") is not { } root || root.List("Kids") is null)
        {
            return null;
        }

        if (root["Count"] is not (long count and > 0 and < MostPages))
        {
            return null;
        }

        if (PdfRepair.HasLostUpdate(bytes.Span))
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        file.NotesMissedObjects = true;
        return new FastPages(bytes, file, root, (int)count, context);
    }

    public PdfDictionary NextPage() => _tree.Next() ?? throw new PdfDoubtException("a damaged tree of pages");

    public bool WriteText(int index, PdfDictionary? page, TextSink sink)
    {
        var isRead = TryRead(page!);
        if (!isRead && !File.HasMissedObject)
        {
            isRead = new PdfiumPageReader(_check, _context.Budget).Read(Document, index, page, _text.Glyphs);
        }

        if (File.HasMissedObject)
        {
            throw new PdfDoubtException("a misplaced object");
        }

        if (isRead)
        {
            _text.Write(sink);
        }

        // Both readers believe the count, though the tree may have more pages.
        if (index == Count - 1 && _tree.Next() is not null)
        {
            _context.Budget.NoteGap(Gaps.Damaged);
        }

        return isRead;
    }

    public void Dispose()
    {
        _text.Dispose();
        _reader?.Dispose();
        _document?.Dispose();
    }

    private bool TryRead(PdfDictionary page)
    {
        try
        {
            (_reader ??= new PageReader(_text.Glyphs, _check, _context.Budget)).Read(page);
            return true;
        }
        catch (PdfDoubtException doubt)
        {
            Doubts.Add(doubt.Message);
            return false;
        }
    }

    private PdfiumDocument OpenInPdfium()
    {
        var document = PdfiumDocument.HidesImages(_bytes, _context)
            ? PdfiumDocument.OpenWithout(_bytes, File.FindImages())
            : PdfiumDocument.Open(_bytes, _context.Request.Password, _context.Budget);
        if (document is { HasSoundCrossReferences: true } && document.PageCount == Count)
        {
            return document;
        }

        document?.Dispose();
        throw new PdfDoubtException("a file that PDFium has to mend");
    }
}
