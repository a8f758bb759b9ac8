using IngestProxy.Extraction.Formats.Pdf.Content;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// A file that is left to PDFium whole. If it is encrypted or damaged, its objects are read from a copy by PDFium.
/// </summary>
internal sealed class PdfiumPages : IPdfPages
{
    private readonly Spool _mended = new(),
        _plainCopy = new();
    private readonly PageText _text;
    private readonly PdfiumPageReader _reader;
    private readonly ExtractionBudget _budget;
    private readonly PdfiumDocument? _opened;
    private readonly IEnumerator<PdfDictionary>? _pages;

    /// <exception cref="ExtractionException">The file is locked, or too damaged to open.</exception>
    public PdfiumPages(ReadOnlyMemory<byte> bytes, ExtractionContext context)
    {
        _reader = new PdfiumPageReader(new ContentCheck(context.Budget), context.Budget);
        _budget = context.Budget;
        _text = new PageText(context.Text.WantsStructure);
        try
        {
            var password = context.Request.Password;
            _opened = PdfiumDocument.Open(bytes, password, _budget);
            if (_opened is null && PdfRepair.TryWrite(bytes, _mended, _budget))
            {
                _opened = PdfiumDocument.Open(_mended.Complete(), password, _budget);
            }

            if (_opened is null)
            {
                throw new ExtractionException(
                    ExtractionFailure.Unreadable,
                    "The PDF is damaged or incomplete: its pages cannot be found."
                );
            }

            if (
                _opened.IsPlain
                && new PdfFile(bytes, context.Budget) is var file
                && file.Catalog?.Dictionary("Pages") is not null
            )
            {
                File = file;
                if (
                    PdfiumDocument.HidesImages(bytes, context)
                    && PdfiumDocument.OpenWithout(bytes, file.FindImages()) is { } lighter
                )
                {
                    _opened.Dispose();
                    _opened = lighter;
                }
            }
            else
            {
                _opened.WritePlainCopy(_plainCopy, context.Budget);
                File = new PdfFile(_plainCopy.Complete(), context.Budget);
            }

            File.NotesMissedObjects = true;
            File.NotesUnlistedObjects = !_opened.HasSoundCrossReferences;
            if (PdfRepair.HasLostUpdate(bytes.Span))
            {
                _budget.NoteGap(Gaps.Damaged);
            }

            _pages = PdfPageTree.Leaves(File).GetEnumerator();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public PdfFile File { get; }

    public int Count => Document.PageCount;

    public PdfiumDocument Document => _opened!;

    public PageText LastPage => _text;

    public PdfDictionary? NextPage() => _pages!.MoveNext() ? _pages.Current : null;

    public bool WriteText(int index, PdfDictionary? page, TextSink sink)
    {
        var isRead = _reader.Read(Document, index, page, _text.Glyphs);
        if (isRead)
        {
            _text.Write(sink);
        }

        // PDFium believes the count, though the tree may have more pages.
        if (index == Count - 1 && NextPage()?.Name("Type") is "Page")
        {
            _budget.NoteGap(Gaps.Damaged);
        }

        return isRead;
    }

    public void Dispose()
    {
        _text.Dispose();
        _pages?.Dispose();
        _opened?.Dispose();
        _plainCopy.Dispose();
        _mended.Dispose();
    }
}
