using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Reads a file's cross-reference sections (ISO 32000-1, 7.5.4 to 7.5.8) into a table.</summary>
internal sealed class PdfCrossReferences(PdfOrigin origin, PdfObjectTable table, ExtractionBudget budget)
{
    /// <summary>The newest first.</summary>
    public List<PdfDictionary> Trailers { get; } = [];

    /// <summary>
    /// Whether each section could be read to its end, and the first object is where it is said to be.
    /// </summary>
    public bool AreSound { get; private set; }

    public void Read()
    {
        var bytes = origin.Bytes.Span;
        var last = bytes.LastIndexOf("startxref"u8);
        if (last < 0 || !new PdfParser(origin, last + "startxref".Length).TryReadInteger(out var newest))
        {
            return;
        }

        // Padding may follow. Objects that follow are those of an update that was cut short.
        AreSound = bytes[last..].IndexOf("endobj"u8) < 0;

        // 7.5.6 and 7.5.8.4: the newest section comes first, and its entries win.
        var offsets = new List<int> { Within(newest) };
        var seen = new HashSet<int>();
        for (var index = 0; index < offsets.Count; index++)
        {
            budget.ReportProgress();
            if (!seen.Add(offsets[index]) || ReadSection(new PdfParser(origin, offsets[index])) is not { } trailer)
            {
                AreSound = false;
                continue;
            }

            Trailers.Add(trailer);
            if (trailer["XRefStm"] is long hybrid and not 0 && !seen.Contains(Within(hybrid)))
            {
                offsets.Add(Within(hybrid));
            }

            if (trailer["Prev"] is long previous and not 0)
            {
                offsets.Add(Within(previous));
            }
        }

        table.Unload();
        AreSound &= FirstObjectIsInPlace();
    }

    private int Within(long offset) => (int)Math.Clamp(offset, 0, origin.Bytes.Length);

    private bool FirstObjectIsInPlace()
    {
        for (var number = 0; number < table.End; number++)
        {
            if (table.Has(number) && table[number] is { Stream: 0, Where: > 0 and var offset })
            {
                return new PdfParser(origin, offset).ReadObjectNumber() == number;
            }
        }

        return false;
    }

    private PdfDictionary? ReadSection(PdfParser parser)
    {
        if (parser.ReadObjectNumber() >= 0)
        {
            return parser.ReadBody() is PdfDictionary stream ? ReadRows(stream) : null;
        }

        if (!parser.Take("xref"u8))
        {
            return null;
        }

        while (parser.TryReadInteger(out var first) && parser.TryReadInteger(out var count))
        {
            var index = 0;
            for (; index < count && parser.TryReadInteger(out var offset) && parser.TryReadInteger(out _); index++)
            {
                // A hybrid file lists as free the objects that its stream holds, so a free entry hides nothing.
                if (parser.Take("n"u8))
                {
                    table.Add(first + index, offset);
                }
                else
                {
                    AreSound &= parser.Take("f"u8);
                }
            }

            AreSound &= index == count;
        }

        return parser.Take("trailer"u8) ? parser.Read() as PdfDictionary : null;
    }

    private PdfDictionary? ReadRows(PdfDictionary stream)
    {
        if (stream.List("W") is not [long and >= 0 and <= 8, long and > 0 and <= 8, long and >= 0 and <= 8] widths)
        {
            return null;
        }

        var kindEnd = (int)(long)widths[0]!;
        var placeLength = (int)(long)widths[1]!;
        var indexLength = (int)(long)widths[2]!;
        var placeEnd = kindEnd + placeLength;
        var rowLength = kindEnd + placeLength + indexLength;
        var ranges = stream.List("Index") ?? [0L, stream["Size"]];
        ReadOnlySpan<byte> rows = PdfStreams.Read(stream, budget);
        for (var range = 0; range + 1 < ranges.Count; range += 2)
        {
            if (ranges[range] is not long first || ranges[range + 1] is not long count)
            {
                return null;
            }

            AreSound &= count <= rows.Length / rowLength;
            for (var index = 0; index < count && rows.Length >= rowLength; index++, rows = rows[rowLength..])
            {
                var kind = kindEnd == 0 ? 1 : BigEndian(rows[..kindEnd]);
                var place = BigEndian(rows[kindEnd..placeEnd]);
                if (kind == 1)
                {
                    table.Add(first + index, place);
                }
                else if (kind == 2 && place > 0)
                {
                    table.Add(first + index, BigEndian(rows[placeEnd..rowLength]), place);
                }
            }
        }

        return stream;
    }

    private static long BigEndian(ReadOnlySpan<byte> bytes)
    {
        var value = 0L;
        foreach (var next in bytes)
        {
            value = (value << 8) | next;
        }

        return value;
    }
}
