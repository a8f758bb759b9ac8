using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>Judges the look of a font by its name and its descriptor (ISO 32000-1, 9.8).</summary>
internal static class FontLooks
{
    private const int ItalicFlag = 1 << 6,
        ForceBoldFlag = 1 << 18,
        LongestName = 127;

    // On the scale on which 400 is normal and 700 is bold.
    private const int LeastBoldWeight = 600;

    // As in PDFium: the weight of a font that states only the width of its stems.
    private const int WeightPerStemUnit = 5;

    // The short ones are of TeX's fonts.
    // csharpier-ignore
    private static readonly string[] BoldNames =
    [
        "bold", "black", "heavy", "demi", "-medi", "-bd", "-blk", "-sb", "cmbx", "cmb10", "sfbx", "ssbx", "-w6",
    ];

    private static readonly string[] NormalNames = ["regular", "roman", "light", "book", "arial", "helvetica"];
    private static readonly string[] ItalicNames = ["ital", "oblique", "-it", "boldit", "cmti", "sfti", "cmsl"];

    // csharpier-ignore
    private static readonly string[] MonospaceNames =
    [
        "courier", "mono", "consol", "menlo", "monaco", "typewriter", "codepro", "firacode", "cascadia", "nimbusmon",
        "lettergothic", "cmtt", "sftt", "txtt",
    ];

    public static FontLook Of(PdfDictionary font)
    {
        var descriptor = (font.Dictionaries("DescendantFonts").FirstOrDefault() ?? font).Dictionary("FontDescriptor");
        var weight = descriptor?.Real("FontWeight") ?? (descriptor?.Real("StemV") * WeightPerStemUnit) ?? 0;
        return Of(font.Name("BaseFont") ?? "", (int)(descriptor?.Number("Flags") ?? 0), (int)weight);
    }

    public static FontLook Of(ReadOnlySpan<char> fullName, int flags, int weight)
    {
        // The name of a subset starts with six letters that mean nothing.
        if (fullName is [_, _, _, _, _, _, '+', ..])
        {
            fullName = fullName[7..];
        }

        Span<char> name = stackalloc char[Math.Min(fullName.Length, LongestName)];
        fullName[..name.Length].ToLowerInvariant(name);

        var isHeavy = (flags & ForceBoldFlag) != 0 || weight >= LeastBoldWeight;
        var isBold = HasAny(name, BoldNames) || (isHeavy && !HasAny(name, NormalNames));
        var isItalic = (flags & ItalicFlag) != 0 || HasAny(name, ItalicNames);
        var isMonospace = HasAny(name, MonospaceNames) && name.IndexOf("monotype") < 0;
        return (isBold ? FontLook.Bold : 0) | (isItalic ? FontLook.Italic : 0) | (isMonospace ? FontLook.Monospace : 0);
    }

    private static bool HasAny(ReadOnlySpan<char> name, string[] parts)
    {
        foreach (var part in parts)
        {
            if (name.IndexOf(part) >= 0)
            {
                return true;
            }
        }

        return false;
    }
}
