namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// The fast path has met something that it may read otherwise than PDFium does, and leaves the page or the file to it.
/// </summary>
internal sealed class PdfDoubtException(string what) : Exception(what);
