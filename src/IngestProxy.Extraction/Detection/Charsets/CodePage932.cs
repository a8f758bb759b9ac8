using System.Text;

namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Windows adds rows of names and signs to Shift-JIS, such as 髙 and ①. The charset library rules Shift-JIS out at the
/// first of them, so the library is shown the text without them.
/// </summary>
internal static class CodePage932
{
    public const int Number = 932;

    /// <summary>
    /// The encoding. It decodes both codes of the characters that have two, and gives U+FFFD for a code that has no
    /// character.
    /// </summary>
    public static Encoding Encoding { get; } =
        CodePagesEncodingProvider.Instance.GetEncoding(Number, EncoderFallback.ReplacementFallback, new SecondCodes())!;

    /// <summary>
    /// Whether all of a sample is valid in this code page, and has several of the bytes that start the kana and common
    /// kanji. Western text has only punctuation there.
    /// </summary>
    public static bool CouldHold(ReadOnlySpan<byte> sample)
    {
        const int FewestCharacters = 4;
        var commonLeads = 0;
        foreach (var value in sample)
        {
            commonLeads += value is >= 0x81 and <= 0x9F ? 1 : 0;
        }

        // The sample may end inside a character.
        return commonLeads >= FewestCharacters && !Encoding.GetString(sample).AsSpan()[..^1].Contains('\uFFFD');
    }

    /// <returns>
    /// The sample without Windows' additions. Null if it has none, or has a byte that this code page does not allow.
    /// </returns>
    public static byte[]? WithoutExtensions(ReadOnlySpan<byte> sample)
    {
        var rest = new List<byte>(sample.Length);
        var hasExtension = false;
        for (var at = 0; at < sample.Length; at++)
        {
            var first = sample[at];
            var isLead = first is (>= 0x81 and <= 0x9F) or (>= 0xE0 and <= 0xFC);
            if (!isLead)
            {
                rest.Add(first);
                continue;
            }

            if (++at == sample.Length)
            {
                break;
            }

            if (sample[at] is < 0x40 or 0x7F or > 0xFC)
            {
                return null;
            }

            // These rows are NEC's signs, NEC's copy of IBM's characters, the user's own characters, and IBM's
            // characters.
            var isExtension = first is 0x87 or 0xED or 0xEE or >= 0xF0;
            hasExtension |= isExtension;
            if (!isExtension)
            {
                rest.AddRange(first, sample[at]);
            }
        }

        return hasExtension ? [.. rest] : null;
    }

    // .NET knows a character's second code only through its default fallback, which gives a dot for all that is
    // unknown.
    private sealed class SecondCodes : DecoderFallback
    {
        public override int MaxCharCount => 1;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new SecondCodeBuffer();
    }

    private sealed class SecondCodeBuffer : DecoderFallbackBuffer
    {
        private static readonly Encoding WithDefaultFallback = CodePagesEncodingProvider.Instance.GetEncoding(Number)!;

        private char _character;
        private bool _isPending;

        public override int Remaining => _isPending ? 1 : 0;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            const char UnknownSign = '\u30FB';
            var decoded = WithDefaultFallback.GetString(bytesUnknown);
            _character = decoded.Length == 1 && decoded[0] != UnknownSign ? decoded[0] : '\uFFFD';
            _isPending = true;
            return true;
        }

        public override char GetNextChar()
        {
            var next = _isPending ? _character : '\0';
            _isPending = false;
            return next;
        }

        public override bool MovePrevious()
        {
            var hasBeenRead = !_isPending;
            _isPending = true;
            return hasBeenRead;
        }
    }
}
