namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Finds the charset of a text. What the bytes prove comes first, then what the file declares, then what the request
/// states, and last a guess.
/// </summary>
internal static class CharsetDetector
{
    private const int SampleLength = 16 << 10;

    /// <param name="file">The whole file.</param>
    /// <param name="declared">The charset that the file declares, if any.</param>
    /// <param name="stated">The charset that the request states, if any.</param>
    public static Charset Detect(ReadOnlySpan<byte> file, Charset? declared = null, Charset? stated = null)
    {
        // A byte order mark is believed, except UTF-8's, which may have been pasted in front of text in another
        // charset.
        var unicodeOrEbcdic = UnicodeAndEbcdicDetector.Detect(file, stated);
        var markLength = unicodeOrEbcdic?.MarkLength ?? 0;
        var text = file[markLength..];
        if (unicodeOrEbcdic is not null && (unicodeOrEbcdic.IsUnlikeAscii || Utf8Evidence.IsLikely(SampleOf(text))))
        {
            return unicodeOrEbcdic;
        }

        return DetectUnmarked(text, IfLikeAscii(declared), IfLikeAscii(stated)) with
        {
            MarkLength = markLength,
        };
    }

    private static Charset? IfLikeAscii(Charset? charset) => charset is { IsUnlikeAscii: false } ? charset : null;

    private static Charset DetectUnmarked(ReadOnlySpan<byte> file, Charset? declared, Charset? stated)
    {
        var sample = SampleOf(file);
        if (sample.IsEmpty)
        {
            return DetectIso2022(file) ?? declared ?? stated ?? WesternCharset(file, sample);
        }

        var overrulesRequest = stated is null || declared?.Encoding.CodePage == Charset.Utf8;
        var isUtf8 = overrulesRequest ? Utf8Evidence.IsLikely(sample) : Utf8Evidence.IsSound(sample);
        if (isUtf8)
        {
            return Charset.Of(Charset.Utf8);
        }

        if (declared is not null && Fits(declared, sample))
        {
            return declared;
        }

        if (stated is not null)
        {
            return stated;
        }

        var guess = Guess(sample);
        return guess is null or Charset.Windows1252 or Charset.Latin1
            ? WesternCharset(file, sample)
            : Charset.Of(guess.Value);
    }

    /// <summary>The stretch around the first byte above ASCII, however late it comes. Empty if there is none.</summary>
    private static ReadOnlySpan<byte> SampleOf(ReadOnlySpan<byte> file)
    {
        const int BytesBefore = 64;
        var first = file.IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
        return first < 0 ? [] : Start(file[Math.Max(first - BytesBefore, 0)..]);
    }

    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, SampleLength)];

    // Looks for the escape sequences of RFC 1468 (Japanese) and RFC 1557 (Korean).
    private static Charset? DetectIso2022(ReadOnlySpan<byte> file)
    {
        var escape = file.IndexOf("\e$"u8);
        if (escape < 0)
        {
            return null;
        }

        return file[(escape + 2)..] switch
        {
            [(byte)'B' or (byte)'@', ..] or [(byte)'(', (byte)'D', ..] => Charset.Of(Charset.Iso2022Japanese),
            [(byte)')', (byte)'C', ..] => Charset.Of(Charset.Iso2022Korean),
            _ => null,
        };
    }

    private static bool Fits(Charset declared, ReadOnlySpan<byte> sample)
    {
        // The caller has already found that the bytes are not UTF-8.
        if (declared.Encoding.CodePage == Charset.Utf8)
        {
            return false;
        }

        // Editors and servers declare windows-1252 for text of any script.
        if (declared.Encoding.CodePage == Charset.Windows1252)
        {
            return LatinCodePages.LooksLatin(sample);
        }

        // One character in 500 may be undecodable. The last does not count, since the sample may end inside it.
        const int CharactersPerError = 500;
        var text = declared.Encoding.GetString(sample).AsSpan();
        return text[..^1].Count('\uFFFD') * CharactersPerError <= text.Length;
    }

    private static int? Guess(ReadOnlySpan<byte> sample)
    {
        if (LatinCodePages.LooksLatin(sample))
        {
            return LatinCodePages.Detect(sample);
        }

        if (CodePage932.WithoutExtensions(sample) is { } plain && AskLibrary(plain) == CodePage932.Number)
        {
            return CodePage932.Number;
        }

        // A short list of names has too few kana for the library, which then falls back on a Western charset.
        var guess = AskLibrary(sample.ToArray());
        var isUndecided = guess is null or Charset.Windows1252 or Charset.Latin1;
        return isUndecided && CodePage932.CouldHold(sample) ? CodePage932.Number : guess;
    }

    private static int? AskLibrary(byte[] sample)
    {
        var best = UtfUnknown.CharsetDetector.DetectFromBytes(sample).Detected;
        return best?.Encoding is { CodePage: not Charset.Utf8 } encoding ? encoding.CodePage : null;
    }

    // Chooses Tika's name for Western text: a carriage return means Windows, and 0xA4 is more likely a euro than a
    // currency sign.
    private static Charset WesternCharset(ReadOnlySpan<byte> file, ReadOnlySpan<byte> sample)
    {
        if (sample.Contains((byte)0xA4) && !sample.ContainsAnyInRange((byte)0x80, (byte)0x9F))
        {
            return Charset.Of(Charset.Latin9);
        }

        return Charset.Of(Start(file).Contains((byte)'\r') ? Charset.Windows1252 : Charset.Latin1);
    }
}
