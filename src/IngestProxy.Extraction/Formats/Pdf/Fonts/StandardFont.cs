namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// The 14 fonts that a file need not describe (ISO 32000-1, 9.6.2.2). Those of the same widths are one here.
/// </summary>
internal enum StandardFont
{
    None,
    Courier,
    Helvetica,
    HelveticaBold,
    TimesRoman,
    TimesBold,
    TimesItalic,
    TimesBoldItalic,
    Symbol,
    ZapfDingbats,
}
