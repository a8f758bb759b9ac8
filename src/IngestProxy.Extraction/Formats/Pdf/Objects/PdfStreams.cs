using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>Decodes streams (ISO 32000-1, 7.4). A damaged one ends early, and one under a filter for images is empty.</summary>
internal static class PdfStreams
{
    public static Stream Open(PdfDictionary stream, ExtractionBudget budget)
    {
        Stream data = new MemoryReadStream(RawData(stream));
        var parameters = stream.Items("DecodeParms").ToList();

        // No sound file stacks more filters than this, and each costs a frame of the stack.
        foreach (var (index, filter) in stream.Items("Filter").Take(8).Index())
        {
            data = filter switch
            {
                "FlateDecode" or "Fl" => Inflate(data, budget),
                "LZWDecode" or "LZW" => Whole(data, bytes => PdfFilters.DecodeLzw(bytes, budget)),
                "ASCII85Decode" or "A85" => Whole(data, PdfFilters.DecodeAscii85),
                "ASCIIHexDecode" or "AHx" => Whole(data, bytes => PdfStrings.ReadHex(bytes).Value),
                "RunLengthDecode" or "RL" => Whole(data, bytes => PdfFilters.DecodeRunLength(bytes, budget)),
                "Crypt" => data,
                _ => Stream.Null,
            };
            if (parameters.ElementAtOrDefault(index) is PdfDictionary layout && layout.Number("Predictor") >= 10)
            {
                data = Whole(data, bytes => PdfFilters.UndoPngPrediction(bytes, layout));
            }
        }

        return data;
    }

    public static byte[] Read(PdfDictionary stream, ExtractionBudget budget)
    {
        if (LoneFilter(stream) is not "FlateDecode" || stream["DecodeParms"] is List<object?>) return ReadToEnd(Open(stream, budget));
        using var buffer = new PdfBuffer();
        using var data = Inflate(new MemoryReadStream(RawData(stream)), budget);
        buffer.Fill(data, Array.MaxLength);
        return stream.Dictionary("DecodeParms") is { } layout && layout.Number("Predictor") >= 10
            ? PdfFilters.UndoPngPrediction(buffer.Span, layout)
            : buffer.Span.ToArray();
    }

    /// <summary>Adds a stream's data to a buffer, until that holds <paramref name="limit"/> bytes.</summary>
    /// <returns>False if the stream is damaged, or under a filter that is not for text.</returns>
    public static bool TryAppend(PdfDictionary stream, PdfBuffer buffer, int limit, ExtractionBudget budget)
    {
        if (!stream.IsStream) return false;
        if (LoneFilter(stream) is not "FlateDecode" || stream.Has("DecodeParms"))
        {
            var start = buffer.Length;
            using var decoded = stream.Has("Filter") ? Open(stream, budget) : new MemoryReadStream(RawData(stream));
            buffer.Fill(decoded, limit);
            return buffer.Length > start || !stream.Has("Filter");
        }

        // RFC 1950, 2.2: the method is 8, there is no preset dictionary, and the header is a multiple of 31.
        var packed = RawData(stream);
        if (packed.Span is not [var method, var flags, ..]) return packed.IsEmpty;
        if ((method & 0xF) != 8 || (flags & 0x20) != 0 || ((method << 8) | flags) % 31 != 0) return false;
        try
        {
            using var data = new DeflateStream(new MemoryReadStream(packed[2..]), CompressionMode.Decompress);
            budget.SpendInflated(buffer.Fill(data, limit));
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static object? LoneFilter(PdfDictionary stream) =>
        stream.List("Filter") is [var only] ? stream.Resolve(only) : stream["Filter"];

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
            var bytes = new MemoryStream();
            data.CopyTo(bytes);
            return bytes.ToArray();
        }
    }
}
