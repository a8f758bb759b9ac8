using System.Text.Unicode;

namespace IngestProxy.Pipelines.Values;

/// <summary>Reads a string from start to end. A string that is still JSON is decoded a block at a time.</summary>
internal ref struct TextCursor
{
    /// <summary>A good length for the buffer.</summary>
    public const int BlockLength = 2048;

    private const int LongestUtf8Sequence = 4;

    private readonly Span<char> _buffer;
    private ReadOnlySpan<byte> _json;
    private ReadOnlySpan<char> _decoded;

    public TextCursor(TextValue text, Span<char> buffer)
    {
        _buffer = buffer;
        if (text.Json is { } json)
        {
            _json = json.Span;
        }
        else
        {
            _decoded = text.Text;
        }
    }

    /// <summary>Returns the next characters without moving past them. They are empty only at the end.</summary>
    public ReadOnlySpan<char> Peek()
    {
        if (_decoded.IsEmpty)
        {
            _decoded = _buffer[..DecodeBlock()];
        }

        return _decoded;
    }

    /// <summary>Moves on by <paramref name="count"/> characters, or to the end.</summary>
    public void Skip(int count)
    {
        while (count > 0 && !Peek().IsEmpty)
        {
            var step = Math.Min(count, _decoded.Length);
            _decoded = _decoded[step..];
            count -= step;
        }
    }

    private int DecodeBlock()
    {
        // Room for two characters is room for any code point.
        var count = 0;
        while (!_json.IsEmpty && _buffer.Length - count >= 2)
        {
            if (_json[0] == '\\')
            {
                var (character, length) = JsonStrings.ReadEscape(_json);
                _buffer[count++] = character;
                _json = _json[length..];
                continue;
            }

            var window = _json[..Math.Min(_json.Length, _buffer.Length - count + LongestUtf8Sequence)];
            var escape = window.IndexOf((byte)'\\');
            var isWholeRun = escape >= 0 || window.Length == _json.Length;
            var run = escape >= 0 ? window[..escape] : window;
            Utf8.ToUtf16(run, _buffer[count..], out var read, out var written, isFinalBlock: isWholeRun);
            _json = _json[read..];
            count += written;
        }

        return count;
    }
}
