using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Decodes streams (ISO 32000-1, 7.4). A damaged one ends early, and one under a filter for images is empty.</summary>
internal static class PdfStreams
{
    // No sound file stacks more filters than this, and each costs a frame of the stack.
    private const int MostFilters = 8;

    public static Stream Open(PdfDictionary stream, ExtractionBudget budget) => Open(stream, FilterCount(stream), budget);

    public static byte[] Read(PdfDictionary stream, ExtractionBudget budget) => ReadToEnd(Open(stream, budget));

    /// <summary>Adds a stream's data to a buffer, until that holds <paramref name="limit"/> bytes.</summary>
    /// <returns>False if the stream is damaged, or under a filter that is not for text.</returns>
    public static bool TryAppend(PdfDictionary stream, PdfBuffer buffer, int limit, ExtractionBudget budget)
    {
        if (!stream.IsStream) return false;
        var filters = FilterCount(stream);
        if (filters == 0 || ItemOf(stream, "Filter", filters - 1) is not "FlateDecode" || LayoutOf(stream, filters - 1) is not null)
        {
            using var decoded = Open(stream, filters, budget);
            return buffer.Fill(decoded, limit) > 0 || filters == 0;
        }

        // RFC 1950, 2.2: the method is 8, there is no preset dictionary, and the header is a multiple of 31.
        using var packed = Open(stream, filters - 1, budget);
        var (method, flags) = (packed.ReadByte(), packed.ReadByte());
        if ((method & 0xF) != 8 || (flags & 0x20) != 0 || ((method << 8) | flags) % 31 != 0) return method < 0 && filters == 1;
        try
        {
            using var data = new DeflateStream(packed, CompressionMode.Decompress);
            budget.SpendInflated(buffer.Fill(data, limit));
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static Stream Open(PdfDictionary stream, int filters, ExtractionBudget budget)
    {
        var raw = IsEncrypted(stream) ? stream.Origin.Decrypt(RawData(stream)) : RawData(stream);
        Stream data = new MemoryReadStream(raw);

        // In a copy by PDFium, packed XMP stays packed but loses its filter. No XML begins as zlib does.
        if (raw.Span is [0x78, ..] && stream["Filter"] is null && stream.Name("Type") is "Metadata") return Inflate(data, budget);
        for (var index = 0; index < filters; index++)
        {
            data = ItemOf(stream, "Filter", index) switch
            {
                "FlateDecode" or "Fl" => Inflate(data, budget),
                "LZWDecode" or "LZW" => Whole(data, bytes => PdfFilters.DecodeLzw(bytes, budget)),
                "ASCII85Decode" or "A85" => Whole(data, PdfFilters.DecodeAscii85),
                "ASCIIHexDecode" or "AHx" => Whole(data, bytes => PdfStrings.ReadHex(bytes).Value),
                "RunLengthDecode" or "RL" => Whole(data, bytes => PdfFilters.DecodeRunLength(bytes, budget)),
                "Crypt" => data,
                _ => Stream.Null,
            };
            if (LayoutOf(stream, index) is { } layout) data = Whole(data, bytes => PdfFilters.UndoPngPrediction(bytes, layout));
        }

        return data;
    }

    private static int FilterCount(PdfDictionary stream) =>
        stream["Filter"] switch { List<object?> filters => Math.Min(filters.Count, MostFilters), null => 0, _ => 1 };

    private static object? ItemOf(PdfDictionary stream, string key, int index) =>
        stream.List(key) is { } items ? (index < items.Count ? stream.Resolve(items[index]) : null) : index == 0 ? stream[key] : null;

    // The rows of a filter's output, if they are predicted.
    private static PdfDictionary? LayoutOf(PdfDictionary stream, int filter) =>
        ItemOf(stream, "DecodeParms", filter) is PdfDictionary layout && layout.Number("Predictor") >= 10 ? layout : null;

    // 7.6.5: a stream may name a crypt filter of its own, which by default is none.
    private static bool IsEncrypted(PdfDictionary stream) =>
        stream.Origin.Cipher is { } cipher && (cipher.CoversMetadata || stream.Name("Type") is not "Metadata")
        && (ItemOf(stream, "Filter", 0) is not "Crypt"
            || (ItemOf(stream, "DecodeParms", 0) as PdfDictionary)?.Name("Name") is not (null or "Identity"));

    // Where Length is wrong, the keyword after the data is believed.
    private static ReadOnlyMemory<byte> RawData(PdfDictionary stream)
    {
        if (!stream.IsStream) return default;
        var rest = stream.Origin.Bytes[stream.StreamStart..];
        if (stream.Number("Length") is >= 0 and var length && length <= rest.Length
            && rest.Span[(int)length..].TrimStart("\r\n "u8).StartsWith("endstream"u8))
        {
            return rest[..(int)length];
        }

        return rest.Span.IndexOf("endstream"u8) is >= 0 and var end ? rest[..end] : rest;
    }

    // Past zlib's header, so that a wrong or missing checksum costs nothing.
    private static UnpackingStream Inflate(Stream data, ExtractionBudget budget)
    {
        _ = data.ReadAtLeast(stackalloc byte[2], 2, throwOnEndOfStream: false);
        return new UnpackingStream(new DeflateStream(data, CompressionMode.Decompress), budget);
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
