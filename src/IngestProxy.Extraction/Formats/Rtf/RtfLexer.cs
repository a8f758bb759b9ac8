using System.Buffers;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Splits RTF into tokens ("RTF Syntax" in the specification). Line ends are no part of the text.</summary>
internal ref struct RtfLexer(ReadOnlySpan<byte> file)
{
    private static readonly SearchValues<byte> TextEnds = SearchValues.Create("\\{}\r\n\0"u8);

    private ReadOnlySpan<byte> _rest = file;

    /// <summary>A control's name, or the bytes of text or binary data.</summary>
    public ReadOnlySpan<byte> Value { get; private set; }

    public int? Parameter { get; private set; }

    /// <summary>What has not been read yet.</summary>
    public readonly ReadOnlySpan<byte> Rest => _rest;

    public RtfToken Next()
    {
        while (!_rest.IsEmpty)
        {
            var first = _rest[0];
            if (!TextEnds.Contains(first))
            {
                return Take(_rest.IndexOfAny(TextEnds) is >= 0 and var end ? end : _rest.Length, RtfToken.Text);
            }

            _rest = _rest[1..];
            if (first == '{')
            {
                return RtfToken.GroupStart;
            }

            if (first == '}')
            {
                return RtfToken.GroupEnd;
            }

            if (first == '\\' && !_rest.IsEmpty)
            {
                return char.IsAsciiLetter((char)_rest[0]) ? ReadWord() : ReadSymbol();
            }
        }

        return RtfToken.End;
    }

    /// <summary>Moves to the brace that closes the current group, which is then the next token.</summary>
    public void SkipGroup()
    {
        for (int depth = 0, next; (next = _rest.IndexOfAny("\\{}"u8)) >= 0; )
        {
            _rest = _rest[next..];
            if (_rest[0] == '}' && depth-- == 0)
            {
                return;
            }

            if (_rest[0] == '{')
            {
                depth++;
            }

            if (_rest.StartsWith("\\bin"u8))
            {
                Next(); // Its data may hold braces.
            }
            else
            {
                _rest = _rest[(_rest is [(byte)'\\', _, ..] ? 2 : 1)..];
            }
        }

        _rest = [];
    }

    private RtfToken ReadWord()
    {
        var length = 1;
        while (length < _rest.Length && char.IsAsciiLetter((char)_rest[length]))
        {
            length++;
        }

        Take(length, RtfToken.Control);

        var sign = _rest is [(byte)'-', >= (byte)'0' and <= (byte)'9', ..] ? 1 : 0;
        long number = 0;
        for (length = sign; length < _rest.Length && char.IsAsciiDigit((char)_rest[length]); length++)
        {
            number = Math.Min((number * 10) + _rest[length] - '0', int.MaxValue);
        }

        Parameter = length == 0 ? null : (int)(sign == 0 ? number : -number);
        _rest = _rest[(length < _rest.Length && _rest[length] == ' ' ? length + 1 : length)..];
        return Value.SequenceEqual("bin"u8)
            ? Take(Math.Clamp(Parameter ?? 0, 0, _rest.Length), RtfToken.Binary)
            : RtfToken.Control;
    }

    private RtfToken ReadSymbol()
    {
        if (
            _rest is [(byte)'\'', var high, var low, ..]
            && char.IsAsciiHexDigit((char)high)
            && char.IsAsciiHexDigit((char)low)
        )
        {
            Parameter = (HexValue(high) << 4) | HexValue(low);
            return Take(3, RtfToken.Byte);
        }

        var isEscape = _rest[0] is (byte)'\\' or (byte)'{' or (byte)'}';
        Parameter = isEscape ? _rest[0] : null;
        return Take(1, isEscape ? RtfToken.Byte : RtfToken.Control);
    }

    public static int HexValue(byte digit) => digit <= '9' ? digit - '0' : (digit | 0x20) - 'a' + 10;

    private RtfToken Take(int length, RtfToken token)
    {
        Value = _rest[..length];
        _rest = _rest[length..];
        return token;
    }
}
