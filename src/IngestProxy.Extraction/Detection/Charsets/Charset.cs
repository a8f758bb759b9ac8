using System.Text;
using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>How a file's bytes become text.</summary>
/// <param name="Name">The name as Tika spells it, which is Java's canonical name.</param>
/// <param name="Encoding">
/// The encoding that decodes the charset. It is a superset where files under that name often use one.
/// </param>
/// <param name="MarkLength">The length of the byte order mark.</param>
internal sealed record Charset(string Name, Encoding Encoding, int MarkLength = 0)
{
    // These are Windows' numbers of the code pages.
    public const int Utf8 = 65001;
    public const int Utf16 = 1200;
    public const int Utf16BigEndian = 1201;
    public const int Utf32 = 12000;
    public const int Utf32BigEndian = 12001;
    public const int Ascii = 20127;
    public const int Latin1 = 28591;
    public const int Latin9 = 28605;
    public const int Windows1252 = 1252;
    public const int Ebcdic = 500;
    public const int Iso2022Japanese = 50220;
    public const int Iso2022Korean = 50225;

    static Charset() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>Whether ASCII text has other bytes in this charset.</summary>
    public bool IsUnlikeAscii => !Encoding.GetBytes("<a").AsSpan().SequenceEqual("<a"u8);

    public static Charset Of(int codePage, int markLength = 0)
    {
        // The supersets are those of the WHATWG Encoding Standard, section 4.2.
        var superset = codePage switch
        {
            Ascii or Latin1 => Windows1252,
            28599 => 1254, // ISO-8859-9 as windows-1254
            936 => 54936, // GBK as GB18030
            51949 => 949, // EUC-KR as Windows' Korean
            Iso2022Japanese => 50221, // With half-width katakana
            _ => codePage,
        };
        var encoding = superset switch
        {
            Utf8 => Encoding.UTF8,
            CodePage932.Number => CodePage932.Encoding,
            _ => Encoding.GetEncoding(
                superset,
                EncoderFallback.ReplacementFallback,
                new DecoderReplacementFallback("\uFFFD")
            ),
        };
        return new Charset(NameOf(codePage), encoding, markLength);
    }

    /// <summary>The charset of a label that a file declares, or null if there is none by that name.</summary>
    public static Charset? FromLabel(string? label)
    {
        if (string.IsNullOrEmpty(label))
        {
            return null;
        }

        label = NormalizeLabel(label);
        try
        {
            var charset = Of(Encoding.GetEncoding(label).CodePage);
            var isGb2312 = label.Equals("GB2312", StringComparison.OrdinalIgnoreCase);
            return isGb2312 ? charset with { Name = "GB2312" } : charset;
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>The charset that a request gives for text that does not declare its own, if it gives one.</summary>
    public static Charset? StatedIn(ExtractionRequest request) => FromLabel(request.Charset);

    /// <summary>
    /// Returns a whole file as UTF-8 without a byte order mark. If the file is in another charset, the spool holds the
    /// result.
    /// </summary>
    public ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> file, Spool spool)
    {
        file = file[MarkLength..];
        if (Encoding.CodePage == Utf8)
        {
            return file;
        }

        using var utf8 = Encoding.CreateTranscodingStream(new MemoryReadStream(file), Encoding, Encoding.UTF8);
        return spool.Fill(utf8);
    }

    /// <summary>Decodes a whole file as it is read, without its mark.</summary>
    public TextReader Open(ReadOnlyMemory<byte> file) =>
        new StreamReader(
            new MemoryReadStream(file[MarkLength..]),
            Encoding,
            detectEncodingFromByteOrderMarks: false,
            bufferSize: 8 << 10
        );

    // Files use spellings that .NET does not know, such as cp1252, win-1251 and ISO8859-1.
    private static string NormalizeLabel(string label) =>
        label.ToUpperInvariant().Replace('_', '-') switch
        {
            "UTF8" => "utf-8",
            ['C', 'P', '1', '2', '5', _]
            or ['C', 'P' or 'W', '-', '1', '2', '5', _]
            or ['W', 'I', 'N', '-', '1', '2', '5', _] => "windows-" + label[^4..],
            var other when other.StartsWith("ISO8859-", StringComparison.Ordinal) => "iso-" + other[3..],
            "WINDOWS-31J" or "CP932" => "shift_jis",
            _ => label,
        };

    private static string NameOf(int codePage) =>
        codePage switch
        {
            Utf8 => "UTF-8",
            Utf16 => "UTF-16LE",
            Utf32 => "UTF-32LE",
            >= 1250 and <= 1258 => $"windows-{codePage}",
            874 => "TIS-620",
            932 => "Shift_JIS",
            936 => "GBK",
            949 => "EUC-KR",
            950 => "Big5",
            866 => "IBM866",
            10000 => "x-MacRoman",
            10007 => "x-MacCyrillic",
            _ => Encoding.GetEncoding(codePage).WebName.ToUpperInvariant(),
        };
}
