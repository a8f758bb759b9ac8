using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Finds text that a byte order mark announces, or that looks binary as ASCII: UTF-16, UTF-32 and EBCDIC.
/// </summary>
internal static class UnicodeAndEbcdicDetector
{
    private const int SampleLength = 4096;

    /// <param name="file">The whole file.</param>
    /// <param name="stated">The request's charset, if it has one.</param>
    public static Charset? Detect(ReadOnlySpan<byte> file, Charset? stated = null) =>
        file switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Charset.Of(Charset.Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => Charset.Of(Charset.Utf32, 4),
            [0, 0, 0xFE, 0xFF, ..] => Charset.Of(Charset.Utf32BigEndian, 4),
            [0xFF, 0xFE, ..] => Charset.Of(Charset.Utf16, 2),
            [0xFE, 0xFF, ..] => Charset.Of(Charset.Utf16BigEndian, 2),
            _ => DetectUnmarked(file[..Math.Min(file.Length, SampleLength)], stated),
        };

    private static Charset? DetectUnmarked(ReadOnlySpan<byte> sample, Charset? stated)
    {
        if (stated is { IsUnlikeAscii: true } && !IsUtf8Text(sample) && IsTextIn(stated, sample))
        {
            return stated;
        }

        if (stated is null && IsEbcdic(sample))
        {
            return Charset.Of(Charset.Ebcdic);
        }

        if (!sample.ContainsAnyInRange((byte)0, (byte)8))
        {
            return null;
        }

        // In UTF-16 and UTF-32 each space has a zero beside it. Many spaces without one mean 8-bit text with a stray
        // NUL.
        var spaces = sample.Count((byte)' ');
        var hasManySpaces = spaces * 12 > sample.Length;
        if (hasManySpaces && sample.Count((byte)0) * 2 < spaces)
        {
            return null;
        }

        if (Evidence(sample, 4, bigEndian: false) > 0)
        {
            return Charset.Of(Charset.Utf32);
        }

        if (Evidence(sample, 4, bigEndian: true) > 0)
        {
            return Charset.Of(Charset.Utf32BigEndian);
        }

        var little = Evidence(sample, 2, bigEndian: false);
        var big = Evidence(sample, 2, bigEndian: true);
        return little + big == 0 ? null : Charset.Of(little >= big ? Charset.Utf16 : Charset.Utf16BigEndian);
    }

    private static bool IsUtf8Text(ReadOnlySpan<byte> sample) =>
        !sample.ContainsAnyInRange((byte)0, (byte)8) && Utf8Evidence.IsSound(sample);

    private static bool IsTextIn(Charset charset, ReadOnlySpan<byte> sample)
    {
        var text = charset.Encoding.GetString(sample);
        var unlikely = text.Count(unit => unit is '\uFFFD' || (IsUnlikelyInText(unit) && !char.IsWhiteSpace(unit)));
        return unlikely * 100 <= text.Length;
    }

    /// <summary>How much speaks for units of this width and order. Zero if they are not text.</summary>
    private static int Evidence(ReadOnlySpan<byte> sample, int width, bool bigEndian)
    {
        var units = sample.Length / width;
        var separators = 0;
        var alphabetic = 0;
        var unlikely = 0;
        var afterHighSurrogate = false;
        for (; sample.Length >= width; sample = sample[width..])
        {
            var unit = (width, bigEndian) switch
            {
                (2, false) => BinaryPrimitives.ReadUInt16LittleEndian(sample),
                (2, true) => BinaryPrimitives.ReadUInt16BigEndian(sample),
                (_, false) => BinaryPrimitives.ReadUInt32LittleEndian(sample),
                (_, true) => BinaryPrimitives.ReadUInt32BigEndian(sample),
            };
            if (unit > 0x10FFFF)
            {
                return 0;
            }

            var breaksSurrogatePair = afterHighSurrogate != (unit is >= 0xDC00 and <= 0xDFFF);
            if (unit is ' ' or '\t' or '\n' or '\r' or '\f' or '。' or '、' or '，')
            {
                separators++;
            }
            else if (IsUnlikelyInText((int)unit) || breaksSurrogatePair)
            {
                unlikely++;
            }
            else if (unit < 0x2000)
            {
                alphabetic++;
            }

            afterHighSurrogate = unit is >= 0xD800 and <= 0xDBFF;
        }

        // Any two letters of ASCII make a Chinese character, so such characters alone prove nothing.
        var hasFewErrors = unlikely * 100 <= units;
        var hasWordsOrLetters = separators * 100 >= units || alphabetic * 2 > units;
        var isText = units >= 2 && hasFewErrors && hasWordsOrLetters;
        return isText ? (4 * separators) + alphabetic : 0;
    }

    private static bool IsUnlikelyInText(int codePoint) =>
        CharUnicodeInfo.GetUnicodeCategory(codePoint)
            is UnicodeCategory.Control
                or UnicodeCategory.PrivateUse
                or UnicodeCategory.OtherNotAssigned;

    // EBCDIC's space is 0x40, and 0x20 is a control that no text has.
    private static bool IsEbcdic(ReadOnlySpan<byte> sample)
    {
        if (sample.Length < 8 || sample.Contains((byte)0x20) || !sample.Contains((byte)0x40) || Ascii.IsValid(sample))
        {
            return false;
        }

        var printable = 0;
        var letters = 0;
        foreach (var character in Charset.Of(Charset.Ebcdic).Encoding.GetString(sample))
        {
            if (char.IsAsciiLetterOrDigit(character))
            {
                letters++;
            }

            if (character is (>= ' ' and <= '~') or '\t' or '\n' or '\r' or '\u0085')
            {
                printable++;
            }
        }

        // At least nine tenths must be printable, and a fifth letters or digits.
        return printable * 10 >= sample.Length * 9 && letters * 5 >= sample.Length;
    }
}
