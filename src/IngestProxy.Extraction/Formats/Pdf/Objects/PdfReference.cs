namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>An indirect reference. Generations are ignored, as viewers ignore them.</summary>
internal sealed record PdfReference(int Number);
