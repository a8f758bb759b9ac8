using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>The encoding of a font in the Compact Font Format (Adobe Technical Note 5176).</summary>
internal ref struct CompactFont(ReadOnlySpan<byte> bytes)
{
    private const int CharsetKey = 15,
        EncodingKey = 16,
        CharStringsKey = 17,
        LastKey = 21,
        Escape = 12,
        CidKey = 30,
        StandardStrings = 391;

    private readonly ReadOnlySpan<byte> _bytes = bytes;
    private int _at;

    /// <returns>The text of each code that has one; null for a font that has no such encoding.</returns>
    /// <exception cref="PdfDoubtException">The font is damaged.</exception>
    public static string?[]? ReadEncoding(ReadOnlySpan<byte> bytes) =>
        bytes is [1, _, _, ..] ? new CompactFont(bytes).Read() : null;

    private string?[]? Read()
    {
        // Section 2: after the header come the indexes of names, of top dictionaries and of strings.
        var tops = ItemStart(_bytes[2], Count(_bytes[2]));
        var strings = ItemStart(tops, Count(tops));
        if (ReadDictionary(ItemStart(tops, 0), ItemStart(tops, 1)) is not { } top)
        {
            return null;
        }

        // Sections 12 and 13: the smallest offsets stand for predefined tables. Those for expert sets are left to
        // PDFium.
        var texts = new string?[256];
        if (top[EncodingKey] == 1 || top[CharsetKey] is 1 or 2)
        {
            return null;
        }

        if (top[EncodingKey] == 0)
        {
            return [.. texts.Select((_, code) => BaseEncodings.TextOf(BaseEncodings.Standard, code))];
        }

        var names = ReadCharset(top[CharsetKey], Count(top[CharStringsKey]));
        _at = top[EncodingKey];
        var format = Take(1);
        var glyph = 1;
        for (var ranges = Take(1); ranges > 0; ranges--)
        {
            var code = Take(1);
            for (var last = code + ((format & 0x7F) == 1 ? Take(1) : 0); code <= last; code++, glyph++)
            {
                if (code < texts.Length && glyph < names.Length)
                {
                    texts[code] = TextOf(names[glyph], strings);
                }
            }
        }

        for (var extra = format > 0x7F ? Take(1) : 0; extra > 0; extra--)
        {
            texts[Take(1)] = TextOf(Take(2), strings);
        }

        return texts;
    }

    // Section 4: the last whole number before each key.
    private int[]? ReadDictionary(int start, int end)
    {
        var values = new int[LastKey + 1];
        var value = 0;
        for (_at = start; _at < end; )
        {
            var first = Take(1);
            if (first == Escape && Take(1) == CidKey)
            {
                return null;
            }

            if (first <= LastKey)
            {
                values[first] = value;
            }

            value = first switch
            {
                28 => (short)Take(2),
                29 => Take(4),
                30 => SkipReal(),
                >= 32 and <= 246 => first - 139,
                >= 247 and <= 254 => ((first - 247) * 256) + Take(1) + 108,
                _ => 0,
            };
        }

        return values;
    }

    private int SkipReal()
    {
        while ((Take(1) & 0xF) != 0xF)
        {
            continue;
        }

        return 0;
    }

    // The number of each glyph's name.
    private int[] ReadCharset(int start, int glyphCount)
    {
        var names = new int[glyphCount];
        for (var glyph = 0; glyph < glyphCount; glyph++)
        {
            names[glyph] = glyph;
        }

        if (start == 0)
        {
            return names;
        }

        _at = start;
        for (var (format, glyph) = (Take(1), 1); glyph < glyphCount; )
        {
            var name = Take(2);
            for (var last = name + Take(Math.Min(format, 2)); name <= last && glyph < glyphCount; )
            {
                names[glyph++] = name++;
            }
        }

        return names;
    }

    private readonly string TextOf(int name, int strings)
    {
        if (name < StandardStrings)
        {
            return BaseEncodings.TextOf(BaseEncodings.CompactNames, name);
        }

        var start = ItemStart(strings, name - StandardStrings);
        var end = ItemStart(strings, name - StandardStrings + 1);
        return start <= end ? GlyphNames.TextOf(Encoding.Latin1.GetString(_bytes[start..end])) : throw Damaged();
    }

    private readonly int Count(int index) => NumberAt(index, 2);

    // Section 5: a count, the size of an offset, and one offset more than there are items. The last is the end of the
    // index.
    private readonly int ItemStart(int index, int item)
    {
        var count = Count(index);
        if (count == 0 && item == 0)
        {
            return index + 2;
        }

        var size = NumberAt(index + 2, 1);
        var start = index + 2L + ((count + 1) * size) + (uint)NumberAt(index + 3 + (item * size), size);
        return item <= count && start <= _bytes.Length ? (int)start : throw Damaged();
    }

    private int Take(int length)
    {
        _at += length;
        return NumberAt(_at - length, length);
    }

    private readonly int NumberAt(int at, int length)
    {
        if (at < 0 || at > _bytes.Length - length)
        {
            throw Damaged();
        }

        var value = 0;
        foreach (var next in _bytes.Slice(at, length))
        {
            value = (value << 8) | next;
        }

        return value;
    }

    private static PdfDoubtException Damaged() => new("a damaged font");
}
