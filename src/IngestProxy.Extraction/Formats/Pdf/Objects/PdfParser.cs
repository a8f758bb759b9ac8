using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Reads the objects of ISO 32000-1, 7.3. It never throws: what it cannot make out is null.</summary>
internal ref struct PdfParser(PdfOrigin origin, int position)
{
    private const int MaxNesting = 100,
        MostDigits = 18;

    private readonly ReadOnlySpan<byte> _bytes = origin.Bytes.Span;
    private int _at = position;

    public readonly int Position => _at;

    private readonly ReadOnlySpan<byte> Rest => (uint)_at < (uint)_bytes.Length ? _bytes[_at..] : [];

    public static string DecodeName(ReadOnlySpan<byte> token)
    {
        var name = Encoding.UTF8.GetString(token);
        return token.Contains((byte)'#') ? Unescape(name) : name;

        static string Unescape(string name) => Uri.UnescapeDataString(name.Replace('#', '%'));
    }

    /// <summary>Reads <c>N G obj</c>, and gives N or -1.</summary>
    public long ReadObjectNumber() => ReadObjectNumber(out _);

    public long ReadObjectNumber(out long generation)
    {
        generation = 0;
        return TryReadInteger(out var number) && TryReadInteger(out generation) && Take("obj"u8) ? number : -1;
    }

    /// <summary>Reads what follows <c>N G obj</c>, which may be a stream.</summary>
    public object? ReadBody()
    {
        var value = Read();
        if (value is PdfDictionary dictionary && Take("stream"u8))
        {
            _at += Rest switch
            {
                [(byte)'\r', (byte)'\n', ..] => 2,
                [(byte)'\r' or (byte)'\n', ..] => 1,
                _ => 0,
            };
            dictionary.StreamStart = _at;
        }

        return value;
    }

    /// <summary>Reads an indirect object, and gives the position of its dictionary if it is an image (8.9.5).</summary>
    public int? ReadImageStart()
    {
        if (ReadObjectNumber() < 0 || !Take("<<"u8))
        {
            return null;
        }

        var start = _at - "<<".Length;
        var dictionary = ReadDictionary(depth: 0);
        return Take("stream"u8) && dictionary.Name("Subtype") == "Image" ? start : null;
    }

    public object? Read(int depth = 0)
    {
        if (!HasValue(depth))
        {
            return null;
        }

        switch (_bytes[_at++])
        {
            case (byte)'/':
                return DecodeName(ReadToken());
            case (byte)'[':
                var items = new List<object?>();
                while (!Closes("]"u8))
                {
                    items.Add(Read(depth + 1));
                }

                return items;
            case (byte)'<' when Rest is [(byte)'<', ..]:
                _at++;
                return ReadDictionary(depth);
            case (byte)'<':
                return Advance(PdfStrings.ReadHex(Rest));
            case (byte)'(':
                return Advance(PdfStrings.ReadLiteral(Rest));
            case var first when PdfSyntax.StartsNumber(first):
                _at--;
                return ReadNumberOrReference();
            case var first when !PdfSyntax.EndsToken(first):
                _at--;
                var keyword = ReadToken();
                return keyword.SequenceEqual("true"u8) ? true
                    : keyword.SequenceEqual("false"u8) ? false
                    : null;
            default:
                return null;
        }
    }

    public bool TryReadInteger(out long value)
    {
        var bytes = _bytes;
        var start = _at = PdfSyntax.TokenStart(bytes, _at);
        var first = (uint)start < (uint)bytes.Length && bytes[start] is (byte)'-' or (byte)'+' ? start + 1 : start;
        var at = first;
        var digits = 0L;
        for (; (uint)at < (uint)bytes.Length && (uint)(bytes[at] - '0') <= 9; at++)
        {
            digits = (digits * 10) + bytes[at] - '0';
        }

        value = 0;
        if (at == first || (at < bytes.Length && !PdfSyntax.EndsToken(bytes[at])))
        {
            return false;
        }

        if (at - first > MostDigits && bytes[first..(at - MostDigits)].ContainsAnyExcept((byte)'0'))
        {
            return false;
        }

        value = bytes[start] == '-' ? -digits : digits;
        _at = at;
        return true;
    }

    /// <summary>Moves past <paramref name="text"/> if that comes next.</summary>
    public bool Take(ReadOnlySpan<byte> text)
    {
        _at = PdfSyntax.TokenStart(_bytes, _at);
        if (!Rest.StartsWith(text))
        {
            return false;
        }

        _at += text.Length;
        return true;
    }

    private bool HasValue(int depth)
    {
        _at = depth > MaxNesting ? _bytes.Length : PdfSyntax.TokenStart(_bytes, _at);
        return (uint)_at < (uint)_bytes.Length;
    }

    private object? ReadNumberOrReference()
    {
        if (!TryReadInteger(out var number))
        {
            (var real, _at) = PdfSyntax.ReadNumber(_bytes, _at);
            return double.IsNaN(real) ? null : real;
        }

        var afterNumber = _at;
        if (TryReadInteger(out _) && Take("R"u8))
        {
            return new PdfReference((int)number);
        }

        _at = afterNumber;
        return number;
    }

    // Only the keys are noted. Most values are never asked for.
    private PdfDictionary ReadDictionary(int depth)
    {
        var dictionary = new PdfDictionary(origin);
        while (!Closes(">>"u8))
        {
            // This also passes over the rest of a reference.
            if (_bytes[_at] != '/')
            {
                Skip(depth + 1);
                continue;
            }

            var start = ++_at;
            var key = ReadToken();
            if (Closes(">>"u8))
            {
                break;
            }

            dictionary.Add(key, start);
            Skip(depth + 1);
        }

        return dictionary;
    }

    public void Skip(int depth = 0)
    {
        if (!HasValue(depth))
        {
            return;
        }

        switch (_bytes[_at++])
        {
            case (byte)'[':
                while (!Closes("]"u8))
                {
                    Skip(depth + 1);
                }

                break;
            case (byte)'<' when Rest is [(byte)'<', ..]:
                for (_at++; !Closes(">>"u8); )
                {
                    Skip(depth + 1);
                }

                break;
            case (byte)'<':
                _at += PdfStrings.HexLength(Rest);
                break;
            case (byte)'(':
                _at += PdfStrings.LiteralLength(Rest);
                break;
            case var first when first == '/' || !PdfSyntax.EndsToken(first):
                _at = PdfSyntax.TokenEnd(_bytes, _at);
                break;
        }
    }

    // One that is never closed ends with its object.
    private bool Closes(ReadOnlySpan<byte> bracket)
    {
        _at = PdfSyntax.TokenStart(_bytes, _at);
        if ((uint)_at >= (uint)_bytes.Length)
        {
            return true;
        }

        return _bytes[_at] == bracket[0] ? Take(bracket) : _bytes[_at] == 'e' && Rest.StartsWith("endobj"u8);
    }

    private byte[] Advance((byte[] Value, int Length) read)
    {
        _at += read.Length;
        return origin.Cipher is null ? read.Value : origin.Decrypt(read.Value).ToArray();
    }

    private ReadOnlySpan<byte> ReadToken()
    {
        var start = _at;
        _at = PdfSyntax.TokenEnd(_bytes, start);
        return _bytes[start.._at];
    }
}
