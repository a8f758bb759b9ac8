using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>A font's own word on what its codes mean (ISO 32000-1, 9.10.3).</summary>
internal sealed class ToUnicodeMap
{
    private const int LongestText = 256,
        MaxTextLength = 1 << 16,
        MostLooseRanges = 256;

    // One more than a character, or the complement of an index into the longer texts.
    private readonly CodeTable _values = new();
    private readonly List<string> _texts = [];
    private readonly List<(long Low, long High, char First)> _looseRanges = [];
    private readonly char[] _target = new char[LongestText];
    private int _textLength;

    /// <summary>Whether PDFium reads it too. It drops a map that has codes of more than two bytes.</summary>
    public bool IsKnownToPdfium { get; private set; } = true;

    public string? this[int code] =>
        _values[code] switch
        {
            0 => FromLooseRange(code),
            < 0 and var index => _texts[~index],
            var one => new((char)(one - 1), 1),
        };

    /// <summary>
    /// What some writers mean by the name Identity-H in place of a map: each code is its own character.
    /// </summary>
    public static ToUnicodeMap Identity() =>
        new() { IsKnownToPdfium = false, _looseRanges = { (0, CodeTable.LastCode, '\0') } };

    public static ToUnicodeMap? Read(PdfDictionary font, ExtractionBudget budget)
    {
        if (font.Dictionary("ToUnicode") is not { IsStream: true } stream)
        {
            return null;
        }

        using var buffer = new PdfBuffer();
        var map = new ToUnicodeMap();
        for (var reader = new CMapReader(stream, buffer, budget); reader.NextSection() is { IsEmpty: false } section; )
        {
            if (section.SequenceEqual("bfchar"u8))
            {
                map.ReadSection(ref reader, hasRanges: false);
            }
            else if (section.SequenceEqual("bfrange"u8))
            {
                map.ReadSection(ref reader, hasRanges: true);
            }
        }

        return map;
    }

    private string? FromLooseRange(int code)
    {
        foreach (var (low, high, first) in _looseRanges)
        {
            if (code >= low && code <= high)
            {
                return new((char)(first + code - low), 1);
            }
        }

        return null;
    }

    private void ReadSection(ref CMapReader reader, bool hasRanges)
    {
        for (var left = reader.Count; left > 0; left--)
        {
            var low = reader.ReadLongCode();
            var high = hasRanges ? reader.ReadLongCode() : low;
            if (high < low)
            {
                throw CMapReader.Damaged();
            }

            IsKnownToPdfium &= high <= CodeTable.LastCode;
            if (hasRanges && reader.Take('['))
            {
                for (var code = low; code <= high; code++)
                {
                    Set(code, reader.ReadText(_target));
                }

                if (!reader.Take(']'))
                {
                    throw CMapReader.Damaged();
                }

                continue;
            }

            var text = reader.ReadText(_target);

            // The codes of a range may differ only in their last byte. What a longer one covers, other entries may
            // correct.
            var isLoose = low >> 8 != high >> 8 && text.Length == 1;
            if (isLoose && _looseRanges.Count < MostLooseRanges)
            {
                _looseRanges.Add((low, high, text[0]));
                continue;
            }

            high = Math.Min(high, CodeTable.LastCode);
            for (var code = low; code <= high && !text.IsEmpty; code++, text[^1]++)
            {
                Set(code, text);
            }
        }

        reader.EndSection();
    }

    private void Set(long longCode, ReadOnlySpan<char> text)
    {
        // Codes of more than two bytes are passed over.
        if (longCode > CodeTable.LastCode)
        {
            return;
        }

        var code = (int)longCode;

        // Of two meanings, PDFium takes the lower character, and a single one before several.
        var value = _values[code];
        if (text.Length == 1 && (value <= 0 || text[0] < value))
        {
            value = text[0] + 1;
        }
        else if (text.Length > 1 && value == 0)
        {
            if ((_textLength += text.Length) > MaxTextLength)
            {
                throw CMapReader.Damaged();
            }

            value = ~_texts.Count;
            _texts.Add(new string(text));
        }

        // Even without a change, since the table counts its writes against a trap.
        _values[code] = value;
    }
}
