namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Finds the charset of a text. What the bytes prove comes first, then what the file declares, then what the request
/// states, and last a guess.
/// </summary>
internal static class CharsetDetector
{
    private const int SampleLength = 16 << 10;

    /// <param name="file">The whole file.</param>
    /// <param name="declared">What the file says of itself, if anything.</param>
    /// <param name="stated">What the request says of it, if anything.</param>
    public static Charset Detect(ReadOnlySpan<byte> file, Charset? declared = null, Charset? stated = null)
    {
        // A mark is believed, but for UTF-8's, which may have been pasted in front of text in another charset.
        var foreign = ForeignLayouts.Detect(file, stated);
        var markLength = foreign?.MarkLength ?? 0;
        var text = file[markLength..];
        if (foreign is not null && (foreign.IsUnlikeAscii || Utf8Evidence.IsLikely(SampleOf(text))))
        {
            return foreign;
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
            return Iso2022(file) ?? declared ?? stated ?? Western(file, sample);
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

        return Guess(sample) is { } codePage and not (Charset.Windows1252 or Charset.Latin1)
            ? Charset.Of(codePage)
            : Western(file, sample);
    }

    /// <summary>The stretch around the first byte above ASCII, however late it comes. Empty if there is none.</summary>
    private static ReadOnlySpan<byte> SampleOf(ReadOnlySpan<byte> file)
    {
        var first = file.IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
        return first < 0 ? [] : Start(file[Math.Max(first - 64, 0)..]);
    }

    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, SampleLength)];

    // The escape sequences of RFC 1468 and RFC 1557.
    private static Charset? Iso2022(ReadOnlySpan<byte> file)
    {
        var escape = file.IndexOf("\e$"u8);
        return escape < 0
            ? null
            : file[(escape + 2)..] switch
            {
                [(byte)'B' or (byte)'@', ..] or [(byte)'(', (byte)'D', ..] => Charset.Of(50220),
                [(byte)')', (byte)'C', ..] => Charset.Of(50225),
                _ => null,
            };
    }

    private static bool Fits(Charset declared, ReadOnlySpan<byte> sample)
    {
        if (declared.Encoding.CodePage == Charset.Utf8)
        {
            return false;
        }

        // Editors and servers put this name on text of any script.
        if (declared.Encoding.CodePage == Charset.Windows1252)
        {
            return LatinCodePages.LooksLatin(sample);
        }

        var text = declared.Encoding.GetString(sample).AsSpan();
        return text[..^1].Count('\uFFFD') * 500 <= text.Length;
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

    // Tika's names for Western text: a carriage return means Windows, and 0xA4 is more likely a euro than a currency
    // sign.
    private static Charset Western(ReadOnlySpan<byte> file, ReadOnlySpan<byte> sample)
    {
        if (sample.Contains((byte)0xA4) && !sample.ContainsAnyInRange((byte)0x80, (byte)0x9F))
        {
            return Charset.Of(Charset.Latin9);
        }

        return Charset.Of(Start(file).Contains((byte)'\r') ? Charset.Windows1252 : Charset.Latin1);
    }
}
