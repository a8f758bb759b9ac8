using System.Text;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Decodes bytes into a sink. The halves of a double-byte character may come in separate tokens.</summary>
internal sealed class RtfWriter(TextSink text)
{
    private const char SoftHyphen = '\u00AD';

    private readonly char[] _characters = new char[512];
    private Encoding? _encoding;
    private Decoder? _decoder;
    private char _last = '\n';

    public TextSink Text => text;

    public bool IsAtLineStart => _last == '\n';

    public void Write(ReadOnlySpan<byte> bytes, Encoding encoding)
    {
        if (_decoder is null || !ReferenceEquals(encoding, _encoding))
        {
            (_encoding, _decoder) = (encoding, encoding.GetDecoder());
        }

        while (!bytes.IsEmpty && !text.IsFull)
        {
            var count = Math.Min(bytes.Length, _characters.Length / 2);
            ReadOnlySpan<char> decoded = _characters.AsSpan(
                0,
                _decoder.GetChars(bytes[..count], _characters, flush: false)
            );
            text.AppendWithoutSoftHyphens(decoded);
            if (!decoded.IsEmpty)
            {
                _last = decoded[^1];
            }

            bytes = bytes[count..];
        }
    }

    public void Write(char character)
    {
        _decoder?.Reset(); // A lead byte without its trail must not swallow the next letter.
        if (character is not (SoftHyphen or '\0'))
        {
            text.Append(_last = character);
        }
    }

    /// <summary>Keeps the next word apart from the last.</summary>
    public void Separate(char separator)
    {
        if (!char.IsWhiteSpace(_last))
        {
            Write(separator);
        }
    }
}
