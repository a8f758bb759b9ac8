using System.Buffers;
using System.Buffers.Text;
using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Reads the objects of ISO 32000-1, 7.3. It never throws: what it cannot make out is null.</summary>
internal sealed class PdfParser(PdfFile file, ReadOnlyMemory<byte> bytes, int position)
{
    private const int MaxNesting = 100;
    private static readonly SearchValues<byte> WhiteSpace = SearchValues.Create("\0\t\n\f\r "u8);
    private static readonly SearchValues<byte> TokenEnds = SearchValues.Create("\0\t\n\f\r ()<>[]{}/%"u8);

    private int Position { get; set; } = position;

    private ReadOnlySpan<byte> Rest => (uint)Position < bytes.Length ? bytes.Span[Position..] : [];

    /// <summary>Reads <c>N G obj</c> and the object after it.</summary>
    public (long Number, object? Value) ReadIndirect()
    {
        if (ReadInteger() is not { } number || ReadInteger() is null || !Take("obj"u8)) return (-1, null);
        var value = Read();
        if (value is PdfDictionary dictionary && Take("stream"u8))
        {
            Position += Rest switch { [(byte)'\r', (byte)'\n', ..] => 2, [(byte)'\r' or (byte)'\n', ..] => 1, _ => 0 };
            dictionary.StreamStart = bytes[Position..];
        }

        return (number, value);
    }

    /// <summary>Reads an indirect object, and gives the position of its dictionary if it is an image (8.9.5).</summary>
    public int? ReadImageStart()
    {
        if (ReadInteger() is null || ReadInteger() is null || !Take("obj"u8) || !Take("<<"u8)) return null;
        var start = Position - "<<".Length;
        var dictionary = ReadDictionary(depth: 0);
        return Take("stream"u8) && dictionary.Name("Subtype") == "Image" ? start : null;
    }

    public object? Read(int depth = 0)
    {
        if (depth > MaxNesting) Position = bytes.Length;
        if (Take("<<"u8)) return ReadDictionary(depth);
        if (Take("["u8)) return ReadArray(depth);
        if (Take("/"u8)) return ReadName();
        if (Take("("u8)) return Advance(PdfStrings.ReadLiteral(Rest));
        if (Take("<"u8)) return Advance(PdfStrings.ReadHex(Rest));
        if (ReadInteger() is not { } number)
        {
            if (ReadToken().IsEmpty) Position++;
            return null;
        }

        var afterNumber = Position;
        if (ReadInteger() is not null && Take("R"u8)) return new PdfReference((int)number);
        Position = afterNumber;
        return number;
    }

    public long? ReadInteger()
    {
        SkipWhiteSpace();
        var start = Position;
        var token = ReadToken();
        if (Utf8Parser.TryParse(token, out long value, out var used) && used == token.Length) return value;
        Position = start;
        return null;
    }

    /// <summary>Moves past <paramref name="text"/> if that comes next.</summary>
    public bool Take(ReadOnlySpan<byte> text)
    {
        SkipWhiteSpace();
        if (!Rest.StartsWith(text)) return false;
        Position += text.Length;
        return true;
    }

    private PdfDictionary ReadDictionary(int depth)
    {
        var entries = new Dictionary<string, object?>();
        while (!Closes(">>"u8))
        {
            if (Read(depth + 1) is not string key) continue;
            if (Closes(">>"u8)) break;
            entries[key] = Read(depth + 1);
        }

        return new PdfDictionary(file, entries);
    }

    private List<object?> ReadArray(int depth)
    {
        var items = new List<object?>();
        while (!Closes("]"u8)) items.Add(Read(depth + 1));
        return items;
    }

    // One that is never closed ends with its object.
    private bool Closes(ReadOnlySpan<byte> bracket) => Take(bracket) || Rest.IsEmpty || Rest.StartsWith("endobj"u8);

    private string ReadName()
    {
        var name = Encoding.UTF8.GetString(ReadToken());
        return name.Contains('#') ? Uri.UnescapeDataString(name.Replace('#', '%')) : name;
    }

    private byte[] Advance((byte[] Value, int Length) read)
    {
        Position += read.Length;
        return read.Value;
    }

    private ReadOnlySpan<byte> ReadToken()
    {
        var rest = Rest;
        var token = rest.IndexOfAny(TokenEnds) is >= 0 and var end ? rest[..end] : rest;
        Position += token.Length;
        return token;
    }

    private void SkipWhiteSpace()
    {
        for (var rest = Rest; !rest.IsEmpty && (rest[0] == '%' || WhiteSpace.Contains(rest[0])); rest = Rest)
        {
            var length = rest[0] == '%' ? rest.IndexOfAny("\r\n"u8) : rest.IndexOfAnyExcept(WhiteSpace);
            Position += length < 0 ? rest.Length : length;
        }
    }
}
