using System.Text;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>The encodings of the 8-bit text in old Office files.</summary>
internal static class CodePages
{
    public static Encoding Western { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    private static ReadOnlySpan<byte> FontCharsets => [128, 129, 134, 136, 161, 162, 163, 177, 178, 186, 204, 222, 238];

    private static ReadOnlySpan<int> FontCodePages =>
        [932, 949, 936, 950, 1253, 1254, 1258, 1255, 1256, 1257, 1251, 874, 1250];

    /// <summary>Western for a number that is not known.</summary>
    public static Encoding Find(int codePage) =>
        codePage switch
        {
            1200 => Encoding.Unicode,
            65001 => Encoding.UTF8,
            0x8000 => Find(10000), // Excel's own number for Mac Roman.
            > 0 and < ushort.MaxValue => CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Western,
            _ => Western,
        };

    /// <summary>The code page of a font's national character set ([MS-WMF] 2.1.1.5). Null for any other.</summary>
    public static int? OfFont(int charset) =>
        FontCharsets.IndexOf((byte)charset) is >= 0 and var index ? FontCodePages[index] : null;

    /// <summary>The code page that Windows uses for a language ([MS-LCID]). Null for a Western one.</summary>
    public static int? OfLanguage(int id) =>
        (id & 0x3FF) switch
        {
            0x04 => id is 0x0804 or 0x1004 ? 936 : 950,
            0x11 => 932,
            0x12 => 949,
            0x1E => 874,
            0x02 or 0x19 or 0x22 or 0x23 or 0x2F or 0x3F => 1251,
            0x1A when id == 0x0C1A => 1251,
            0x05 or 0x0E or 0x15 or 0x18 or 0x1A or 0x1B or 0x1C or 0x24 => 1250,
            0x08 => 1253,
            0x1F => 1254,
            0x0D => 1255,
            0x01 or 0x20 or 0x29 => 1256,
            0x25 or 0x26 or 0x27 => 1257,
            0x2A => 1258,
            _ => null,
        };
}
