namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

internal enum GlyphState : byte
{
    NotSeen,
    Known,
    InDoubt,
}
