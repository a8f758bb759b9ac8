using System.IO.Compression;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>Reads a request's whole body into a spool, within the limits.</summary>
internal sealed class BodyReader(SpoolSpace space)
{
    /// <exception cref="ProxyException">It is too large, or there is no room for it now.</exception>
    /// <exception cref="IngestException">It cannot be decompressed.</exception>
    /// <exception cref="UploadCutOffException">It did not arrive whole.</exception>
    public async Task<RequestBody> ReadAsync(Exchange exchange)
    {
        var request = exchange.Context.Request;
        space.CheckLength(request.ContentLength ?? 0);

        var endsInFile = request.ContentLength > Spool.DefaultMemoryLimit;
        var spool = endsInFile ? new Spool(memoryLimit: Spool.SmallMemoryLimit) : new Spool();
        try
        {
            await using var decoder = Decoder(request);
            await CopyAsync(decoder ?? request.Body, spool);
            return new RequestBody(spool, space, request.ContentType);
        }
        catch
        {
            space.GiveBack(spool.Length);
            spool.Dispose();
            throw;
        }
    }

    private static Stream? Decoder(HttpRequest request) =>
        request.Headers.ContentEncoding.ToString().Trim().ToLowerInvariant() switch
        {
            "" or "identity" => null,
            "gzip" or "x-gzip" => new GZipStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            "deflate" or "x-deflate" => new ZLibStream(request.Body, CompressionMode.Decompress, leaveOpen: true),
            _ => throw new ProxyException(
                StatusCodes.Status415UnsupportedMediaType,
                "illegal_argument_exception",
                "ingest-proxy reads only the content encodings gzip and deflate"),
        };

    private static async ValueTask<int> ReadAsync(Stream body, Memory<byte> buffer)
    {
        try
        {
            return await body.ReadAsync(buffer);
        }
        catch (InvalidDataException)
        {
            throw IngestException.Parse("the body is not compressed as its Content-Encoding says, or is cut off");
        }
        catch (Exception fault) when (fault is IOException or OperationCanceledException)
        {
            throw new UploadCutOffException(fault);
        }
        finally
        {
            await SocketThreads.LeaveAsync();
        }
    }

    private async Task CopyAsync(Stream body, Spool spool)
    {
        for (int count; (count = await ReadAsync(body, spool.GetMemory())) > 0;)
        {
            space.CheckLength(spool.Length + count);
            space.Take(count);
            spool.Advance(count);
        }
    }
}
