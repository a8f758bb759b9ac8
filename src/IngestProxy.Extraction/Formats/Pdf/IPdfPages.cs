using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Native;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>An open PDF, whose pages are taken in order.</summary>
internal interface IPdfPages : IDisposable
{
    PdfFile File { get; }

    int Count { get; }

    /// <summary>The same file in PDFium, to draw a page. Asking for it may open it.</summary>
    PdfiumDocument Document { get; }

    /// <summary>The glyphs and lines of the page that was written last.</summary>
    PageText LastPage { get; }

    /// <summary>The dictionary of the next page, if it can be found.</summary>
    PdfDictionary? NextPage();

    /// <returns>False if the page is missing or damaged.</returns>
    bool WriteText(int index, PdfDictionary? page, TextSink sink);
}
