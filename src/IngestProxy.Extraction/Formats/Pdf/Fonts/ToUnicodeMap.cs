using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>A font's own word on what its codes mean (ISO 32000-1, 9.10.3).</summary>
internal sealed class ToUnicodeMap
{
    private const int MaxBytes = 4 << 20, LongestText = 256;

    // One more than a character, or the complement of an index into the longer texts.
    private readonly CodeTable _values = new();
    private readonly List<string> _texts = [];
    private readonly char[] _target = new char[LongestText];

    /// <summary>The lowest code of a space, or -1.</summary>
    public int SpaceCode => _values.CodeOf(' ' + 1);

    public string? this[int code] =>
        _values[code] switch { 0 => null, < 0 and var index => _texts[~index], var one => new((char)(one - 1), 1) };

    public static ToUnicodeMap? Read(PdfDictionary font, ExtractionBudget budget)
    {
        if (font.Dictionary("ToUnicode") is not { IsStream: true } stream) return null;
        using var buffer = new PdfBuffer();
        if (!PdfStreams.TryAppend(stream, buffer, MaxBytes, budget) || buffer.Length == MaxBytes) throw Damaged();
        var map = new ToUnicodeMap();
        map.ReadSections(buffer.Span);
        return map;
    }

    private static PdfDoubtException Damaged() => new("an odd ToUnicode map");

    private void ReadSections(ReadOnlySpan<byte> bytes)
    {
        var count = double.NaN;
        for (var at = PdfSyntax.TokenStart(bytes, 0); at < bytes.Length; at = PdfSyntax.TokenStart(bytes, at))
        {
            if (PdfSyntax.StartsNumber(bytes[at]))
            {
                (count, at) = PdfSyntax.ReadNumber(bytes, at);
                continue;
            }

            var word = bytes[at..Math.Max(PdfSyntax.TokenEnd(bytes, at), at + 1)];
            at += word.Length;
            if (word.SequenceEqual("beginbfchar"u8)) at = ReadSection(bytes, at, count, hasRanges: false);
            else if (word.SequenceEqual("beginbfrange"u8)) at = ReadSection(bytes, at, count, hasRanges: true);
            else if (word.SequenceEqual("usecmap"u8)) throw Damaged();
        }
    }

    private int ReadSection(ReadOnlySpan<byte> bytes, int at, double count, bool hasRanges)
    {
        for (; count > 0; count--)
        {
            var low = ReadCode(bytes, ref at);
            var high = hasRanges ? ReadCode(bytes, ref at) : low;
            if (high < low) throw Damaged();
            if (hasRanges && Take(bytes, ref at, '['))
            {
                for (var code = low; code <= high; code++) Set(code, ReadText(bytes, ref at));
                if (!Take(bytes, ref at, ']')) throw Damaged();
                continue;
            }

            var text = ReadText(bytes, ref at);
            for (var code = low; code <= high && !text.IsEmpty; code++, text[^1]++) Set(code, text);
        }

        return bytes[PdfSyntax.TokenStart(bytes, at)..].StartsWith("endbf"u8) ? at : throw Damaged();
    }

    private void Set(int code, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty) return;
        var known = _values[code];
        if (text.Length == 1)
        {
            // Of two meanings, PDFium takes the lower character, and a single one before several.
            if (known <= 0 || text[0] < known) _values[code] = text[0] + 1;
        }
        else if (known == 0)
        {
            _values[code] = ~_texts.Count;
            _texts.Add(new string(text));
        }
    }

    private Span<char> ReadText(ReadOnlySpan<byte> bytes, ref int at)
    {
        if (!Take(bytes, ref at, '<')) throw Damaged();
        var (digits, unit) = (0, 0);
        for (; at < bytes.Length && bytes[at] != '>'; at++)
        {
            if (PdfSyntax.HexDigit(bytes[at]) is >= 0 and var digit && digits < 4 * LongestText)
            {
                _target[digits++ / 4] = (char)(unit = (unit << 4) | digit);
            }
            else if (!PdfSyntax.IsWhiteSpace(bytes[at]))
            {
                throw Damaged();
            }
        }

        // Less than a whole unit says nothing.
        return Take(bytes, ref at, '>') ? _target.AsSpan(0, digits / 4) : throw Damaged();
    }

    private static int ReadCode(ReadOnlySpan<byte> bytes, ref int at)
    {
        if (!Take(bytes, ref at, '<')) throw Damaged();
        var code = 0;
        for (; at < bytes.Length && code <= CodeTable.LastCode && PdfSyntax.HexDigit(bytes[at]) is >= 0 and var digit; at++)
        {
            code = (code << 4) | digit;
        }

        return code <= CodeTable.LastCode && Take(bytes, ref at, '>') ? code : throw Damaged();
    }

    private static bool Take(ReadOnlySpan<byte> bytes, ref int at, char bracket)
    {
        at = PdfSyntax.TokenStart(bytes, at);
        if (at == bytes.Length || bytes[at] != bracket) return false;
        at++;
        return true;
    }
}
