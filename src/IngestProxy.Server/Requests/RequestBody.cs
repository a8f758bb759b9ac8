using System.IO.Compression;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>A request's whole body, decompressed, in a spool. Every value that is read from it lasts until it is disposed of.</summary>
internal sealed class RequestBody : IDisposable
{
    private readonly Spool _spool;
    private readonly SpoolSpace _space;
    private readonly OutputBuffer _whole = new();

    private RequestBody(Spool spool, SpoolSpace space, string? contentType)
    {
        (_spool, _space) = (spool, space);
        Bytes = spool.Complete();
        _whole.Append(Bytes);
        Format = BodyFormats.Of(contentType);
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    public BodyFormat Format { get; }

    /// <summary>Whether a bulk has a four-byte length before each part in place of line ends, as newer Elasticsearch allows.</summary>
    public bool IsLengthPrefixed => Bytes.Span is [0, 0, ..];

    /// <summary>For forwarding it as it came.</summary>
    public OutputBuffer Whole => _whole;

    /// <exception cref="ProxyException">It is too large, or there is no room for it now.</exception>
    /// <exception cref="IngestException">It cannot be decompressed.</exception>
    public static async Task<RequestBody> ReadAsync(HttpRequest request, SpoolSpace space)
    {
        space.CheckLength(request.ContentLength ?? 0);

        var spool = request.ContentLength > Spool.DefaultMemoryLimit ? new Spool(memoryLimit: Spool.SmallMemoryLimit) : new Spool();
        try
        {
            var encoding = request.Headers.ContentEncoding.ToString().Trim().ToLowerInvariant();
            await using var decoder = Decoder(request.Body, encoding);
            for (int count; (count = await (decoder ?? request.Body).ReadAsync(spool.GetMemory(), request.HttpContext.RequestAborted)) > 0;)
            {
                await SocketThreads.LeaveAsync();
                space.CheckLength(spool.Length + count);
                space.Take(count);
                spool.Advance(count);
            }

            await SocketThreads.LeaveAsync();
            return new RequestBody(spool, space, request.ContentType);
        }
        catch (Exception fault)
        {
            space.GiveBack(spool.Length);
            spool.Dispose();
            if (fault is InvalidDataException)
            {
                throw IngestException.Parse("the body is not compressed as its Content-Encoding says, or is cut off");
            }

            throw;
        }
    }

    /// <summary>For one document or update.</summary>
    public bool HasMarker() => Format == BodyFormat.Json
        ? Marker.IsIn(Bytes.Span)
        : Marker.MayBeIn(Bytes.Span) && (Format.TryRead(Bytes) is not { } source || Marker.IsIn(source));

    /// <summary>For a bulk that could not be cut into items.</summary>
    public bool HasMarkerOnAnyLine()
    {
        if (Format != BodyFormat.Json || IsLengthPrefixed) return Marker.MayBeIn(Bytes.Span);
        foreach (var line in Bytes.Span.Split((byte)'\n'))
        {
            if (Marker.IsIn(Bytes.Span[line])) return true;
        }

        return false;
    }

    public void Dispose()
    {
        _space.GiveBack(Bytes.Length);
        _whole.Dispose();
        _spool.Dispose();
    }

    private static Stream? Decoder(Stream body, string encoding) => encoding switch
    {
        "" or "identity" => null,
        "gzip" or "x-gzip" => new GZipStream(body, CompressionMode.Decompress, leaveOpen: true),
        "deflate" or "x-deflate" => new ZLibStream(body, CompressionMode.Decompress, leaveOpen: true),
        _ => throw new ProxyException(
            StatusCodes.Status415UnsupportedMediaType,
            "illegal_argument_exception",
            "ingest-proxy reads only the content encodings gzip and deflate"),
    };
}
