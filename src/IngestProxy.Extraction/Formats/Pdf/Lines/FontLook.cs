namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>What sets a font apart for the eye. The readers find it only if structure is wanted.</summary>
[Flags]
internal enum FontLook : byte
{
    Plain = 0,
    Bold = 1,
    Italic = 2,
    Monospace = 4,
}
