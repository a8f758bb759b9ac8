namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Text that stands for all the glyphs of a marked stretch (ISO 32000-1, 14.9.4). Each stretch has its own.
/// </summary>
internal sealed class ActualText(string text)
{
    public string Text => text;
}
