using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// Decodes streams (ISO 32000-1, 7.4). A damaged one ends early, and one under a filter for images is empty.
/// </summary>
internal static class PdfStreams
{
    // No sound file stacks more filters than this, and each costs a frame of the stack.
    private const int MostFilters = 8;

    public static byte[] Read(PdfDictionary stream, ExtractionBudget budget) => ReadToEnd(Open(stream, budget));

    /// <summary>Reads a stream that holds text, and so notes a gap if it is damaged.</summary>
    public static byte[] ReadText(PdfDictionary stream, ExtractionBudget budget)
    {
        var decoded = Open(stream, budget);
        var bytes = ReadToEnd(decoded);
        if (decoded.IsDamaged)
        {
            budget.NoteGap(Gaps.Damaged);
        }

        return bytes;
    }

    /// <summary>Adds a stream's data to a buffer, until that holds <paramref name="limit"/> bytes.</summary>
    /// <returns>False if the stream is damaged, or under a filter that is not for text.</returns>
    public static bool TryAppend(PdfDictionary stream, PdfBuffer buffer, int limit, ExtractionBudget budget)
    {
        if (!stream.IsStream)
        {
            return false;
        }

        using var decoded = Open(stream, budget);
        if (decoded.HasOddHeader)
        {
            return false;
        }

        buffer.Fill(decoded, limit);
        return !decoded.IsDamaged;
    }

    public static PdfDecodedStream Open(PdfDictionary stream, ExtractionBudget budget)
    {
        var raw = RawData(stream, out var isCutShort);
        if (IsEncrypted(stream))
        {
            raw = stream.Origin.Decrypt(raw);
        }

        var decoded = new PdfDecodedStream(new MemoryReadStream(raw)) { IsIncomplete = isCutShort };

        // In a copy by PDFium, packed XMP stays packed but loses its filter. No XML begins as zlib does.
        var isPackedXmp = raw.Span is [0x78, ..] && stream["Filter"] is null && stream.Name("Type") is "Metadata";
        if (isPackedXmp)
        {
            decoded.AddFilter(new PdfInflater(decoded.Data, budget));
        }

        for (int index = 0, filters = FilterCount(stream); index < filters; index++)
        {
            var filter = Filter(ItemOf(stream, "Filter", index), decoded.Data, budget);
            decoded.IsIncomplete |= filter is null && !raw.IsEmpty;
            decoded.AddFilter(filter ?? Whole(decoded.Data, _ => []));
            if (LayoutOf(stream, index) is not { } layout)
            {
                continue;
            }

            decoded.AddFilter(Whole(decoded.Data, bytes => PdfFilters.UndoPngPrediction(bytes, layout)));
        }

        return decoded;
    }

    private static Stream? Filter(object? name, Stream data, ExtractionBudget budget) =>
        name switch
        {
            "FlateDecode" or "Fl" => new PdfInflater(data, budget),
            "LZWDecode" or "LZW" => Whole(data, bytes => PdfFilters.DecodeLzw(bytes, budget)),
            "ASCII85Decode" or "A85" => Whole(data, PdfFilters.DecodeAscii85),
            "ASCIIHexDecode" or "AHx" => Whole(data, bytes => PdfStrings.ReadHex(bytes).Value),
            "RunLengthDecode" or "RL" => Whole(data, bytes => PdfFilters.DecodeRunLength(bytes, budget)),
            "Crypt" => data,
            _ => null,
        };

    private static int FilterCount(PdfDictionary stream) =>
        stream["Filter"] switch
        {
            List<object?> filters => Math.Min(filters.Count, MostFilters),
            null => 0,
            _ => 1,
        };

    private static object? ItemOf(PdfDictionary stream, string key, int index) =>
        stream.List(key) is { } items ? (index < items.Count ? stream.Resolve(items[index]) : null)
        : index == 0 ? stream[key]
        : null;

    // The rows of a filter's output, if they are predicted.
    private static PdfDictionary? LayoutOf(PdfDictionary stream, int filter) =>
        ItemOf(stream, "DecodeParms", filter) is PdfDictionary layout && layout.Number("Predictor") >= 10
            ? layout
            : null;

    // 7.6.5: a stream may name a crypt filter of its own, which by default is none.
    private static bool IsEncrypted(PdfDictionary stream) =>
        stream.Origin.Cipher is { } cipher
        && (cipher.CoversMetadata || stream.Name("Type") is not "Metadata")
        && (
            ItemOf(stream, "Filter", 0) is not "Crypt"
            || (ItemOf(stream, "DecodeParms", 0) as PdfDictionary)?.Name("Name") is not (null or "Identity")
        );

    // Where Length is wrong, the keyword after the data is believed.
    private static ReadOnlyMemory<byte> RawData(PdfDictionary stream, out bool isCutShort)
    {
        isCutShort = false;
        if (!stream.IsStream)
        {
            return default;
        }

        var rest = stream.Origin.Bytes[stream.StreamStart..];
        if (
            stream.Number("Length") is >= 0 and var length
            && length <= rest.Length
            && rest.Span[(int)length..].TrimStart("\r\n "u8).StartsWith("endstream"u8)
        )
        {
            return rest[..(int)length];
        }

        var end = rest.Span.IndexOf("endstream"u8);
        isCutShort = end < 0 && !(stream.Number("Length") <= rest.Length);
        return end < 0 ? rest : rest[..end];
    }

    private static MemoryStream Whole(Stream data, Func<byte[], byte[]> decode) => new(decode(ReadToEnd(data)));

    private static byte[] ReadToEnd(Stream data)
    {
        using (data)
        {
            using var buffer = new PdfBuffer();
            buffer.Fill(data, Array.MaxLength);
            return buffer.Span.ToArray();
        }
    }
}
