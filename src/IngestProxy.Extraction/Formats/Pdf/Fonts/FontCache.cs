using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The fonts of one file, each read once.</summary>
internal sealed class FontCache(ExtractionBudget budget, bool wantsLooks)
{
    // Each a font, or what was in doubt.
    private readonly Dictionary<PdfDictionary, object> _fonts = [];

    /// <exception cref="PdfDoubtException">The font is one for PDFium.</exception>
    public PdfFont Read(PdfDictionary dictionary)
    {
        if (!_fonts.TryGetValue(dictionary, out var font))
        {
            _fonts[dictionary] = font = ReadAnew(dictionary);
        }

        return font as PdfFont ?? throw new PdfDoubtException((string)font);
    }

    private object ReadAnew(PdfDictionary dictionary)
    {
        try
        {
            var font = PdfFont.Read(dictionary, budget);
            if (wantsLooks)
            {
                font.Look = dictionary.Origin.File.Peek(() => FontLooks.Of(dictionary));
            }

            return font;
        }
        catch (PdfDoubtException doubt)
        {
            return doubt.Message;
        }
    }
}
