using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>A file that is left to PDFium whole. If it is encrypted or damaged, its objects are read from a copy by PDFium.</summary>
internal sealed class PdfiumPages : IPdfPages
{
    private readonly Spool _mended = new(), _plainCopy = new();
    private readonly PdfiumDocument? _opened;
    private readonly IEnumerator<PdfDictionary>? _pages;

    /// <exception cref="ExtractionException">The file is locked, or too damaged to open.</exception>
    public PdfiumPages(ReadOnlyMemory<byte> bytes, ExtractionContext context)
    {
        try
        {
            var password = context.Request.Password;
            _opened = PdfiumDocument.Open(bytes, password)
                ?? (PdfRepair.TryWrite(bytes, _mended, context.Budget) ? PdfiumDocument.Open(_mended.Complete(), password) : null)
                ?? throw new ExtractionException(
                    ExtractionFailure.Unreadable, "The PDF is damaged or incomplete: its pages cannot be found.");
            if (_opened.IsPlain && new PdfFile(bytes, context.Budget) is var file && file.Catalog?.Dictionary("Pages") is not null)
            {
                File = file;
                if (PdfiumDocument.HidesImages(bytes, context) && PdfiumDocument.OpenWithout(bytes, file.FindImages()) is { } lighter)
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

            _pages = PdfDictionary.Tree(File.Catalog?.Dictionary("Pages")).Where(node => node["Kids"] is null).GetEnumerator();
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

    public PageCharacters LastPage { get; private set; }

    public PdfDictionary? NextPage() => _pages!.MoveNext() ? _pages.Current : null;

    public bool WriteText(int index, PdfDictionary? page, TextSink sink)
    {
        var isRead = PdfiumPageText.Write(Document, index, sink, out var characters);
        LastPage = characters;
        return isRead;
    }

    public void Dispose()
    {
        _pages?.Dispose();
        _opened?.Dispose();
        _plainCopy.Dispose();
        _mended.Dispose();
    }
}
