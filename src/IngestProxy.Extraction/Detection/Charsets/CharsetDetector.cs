using System.Buffers;
using System.Text;

namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>Finds the charset of a text. What the bytes prove outranks what the file declares, which outranks a guess.</summary>
internal static class CharsetDetector
{
    private const int SampleLength = 16 << 10;

    /// <param name="file">The whole file.</param>
    /// <param name="declared">What the file says of itself, if anything.</param>
    public static Charset Detect(ReadOnlySpan<byte> file, Charset? declared = null)
    {
        // A mark is believed, but for UTF-8's, which may have been pasted in front of text in another charset.
        var foreign = ForeignLayouts.Detect(file);
        var markLength = foreign?.MarkLength ?? 0;
        if (foreign is not null && (foreign.IsUnlikeAscii || IsUtf8(SampleOf(file[markLength..])) is not false)) return foreign;
        return DetectUnmarked(file[markLength..], declared is { IsUnlikeAscii: false } ? declared : null) with { MarkLength = markLength };
    }

    private static Charset DetectUnmarked(ReadOnlySpan<byte> file, Charset? declared)
    {
        var sample = SampleOf(file);
        return IsUtf8(sample) switch
        {
            null => Iso2022(file) ?? declared ?? Western(file, sample),
            true => Charset.Of(Charset.Utf8),
            false when declared is not null && Fits(declared, sample) => declared,
            false when Guess(sample) is { } codePage and not (Charset.Windows1252 or Charset.Latin1) => Charset.Of(codePage),
            false => Western(file, sample),
        };
    }

    /// <summary>The stretch around the first byte above ASCII, however late it comes. Empty if there is none.</summary>
    private static ReadOnlySpan<byte> SampleOf(ReadOnlySpan<byte> file)
    {
        var first = file.IndexOfAnyExceptInRange((byte)0, (byte)0x7F);
        return first < 0 ? [] : Start(file[Math.Max(first - 64, 0)..]);
    }

    private static ReadOnlySpan<byte> Start(ReadOnlySpan<byte> bytes) => bytes[..Math.Min(bytes.Length, SampleLength)];

    /// <summary>Null for plain ASCII. A few damaged sequences among many sound ones are still UTF-8.</summary>
    private static bool? IsUtf8(ReadOnlySpan<byte> sample)
    {
        if (sample.IsEmpty) return null;
        if (System.Text.Unicode.Utf8.IsValid(sample)) return true;
        int sound = 0, damaged = 0;
        for (int length; !sample.IsEmpty; sample = sample[length..])
        {
            var status = Rune.DecodeFromUtf8(sample, out _, out length);
            if (status is OperationStatus.InvalidData) damaged++;
            else if (status is OperationStatus.Done && length > 1) sound++;
        }

        return sound > 2 * damaged;
    }

    // The escape sequences of RFC 1468 and RFC 1557.
    private static Charset? Iso2022(ReadOnlySpan<byte> file)
    {
        var escape = file.IndexOf("\e$"u8);
        return escape < 0 ? null : file[(escape + 2)..] switch
        {
            [(byte)'B' or (byte)'@', ..] or [(byte)'(', (byte)'D', ..] => Charset.Of(50220),
            [(byte)')', (byte)'C', ..] => Charset.Of(50225),
            _ => null,
        };
    }

    private static bool Fits(Charset declared, ReadOnlySpan<byte> sample)
    {
        if (declared.Encoding.CodePage == Charset.Utf8) return false;

        // Editors and servers put this name on text of any script.
        if (declared.Encoding.CodePage == Charset.Windows1252) return LatinCodePages.LooksLatin(sample);
        var text = declared.Encoding.GetString(sample).AsSpan();
        return text[..^1].Count('\uFFFD') * 500 <= text.Length;
    }

    private static int? Guess(ReadOnlySpan<byte> sample)
    {
        if (LatinCodePages.LooksLatin(sample)) return LatinCodePages.Detect(sample);
        var best = UtfUnknown.CharsetDetector.DetectFromBytes(sample.ToArray()).Detected;
        return best?.Encoding is { CodePage: not Charset.Utf8 } encoding ? encoding.CodePage : null;
    }

    // Tika's names for Western text: a carriage return means Windows, and 0xA4 is more likely a euro than a currency sign.
    private static Charset Western(ReadOnlySpan<byte> file, ReadOnlySpan<byte> sample)
    {
        if (sample.Contains((byte)0xA4) && !sample.ContainsAnyInRange((byte)0x80, (byte)0x9F)) return Charset.Of(Charset.Latin9);
        return Charset.Of(Start(file).Contains((byte)'\r') ? Charset.Windows1252 : Charset.Latin1);
    }
}
