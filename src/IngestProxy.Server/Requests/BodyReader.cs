using System.IO.Compression;
using IngestProxy.Capacity;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;

namespace IngestProxy.Requests;

/// <summary>Reads a request's whole body into a spool, within the limits on size and time.</summary>
internal sealed class BodyReader(
    SpoolSpace space,
    MemoryBudget memory,
    StepLimits stepLimits,
    Admission admission,
    RequestOptions options
)
{
    /// <summary>
    /// How many bytes of a body are read before the cluster is asked about its sender. Reading them costs less than
    /// asking.
    /// </summary>
    public const int BytesWithoutAdmission = 64 << 10;

    /// <param name="exchange">The request.</param>
    /// <param name="worksWithoutBody">
    /// Whether the cluster would act on this request even without its body, as it does when it creates an index.
    /// </param>
    /// <exception cref="ProxyException">The body is too large or too slow, or there is no room for it now.</exception>
    /// <exception cref="IngestException">The body cannot be decompressed.</exception>
    /// <exception cref="UploadCutOffException">The body did not arrive whole.</exception>
    /// <exception cref="CallerRefusedException">
    /// The body is not small, and the cluster does not accept its sender.
    /// </exception>
    public Task<RequestBody> ReadAsync(Exchange exchange, bool worksWithoutBody = false) =>
        ReadAsync(exchange, worksWithoutBody, unpacks: true);

    /// <summary>Reads the whole body as it came, without decompressing it.</summary>
    public Task<RequestBody> ReadRawAsync(Exchange exchange) =>
        ReadAsync(exchange, worksWithoutBody: true, unpacks: false);

    private async Task<RequestBody> ReadAsync(Exchange exchange, bool worksWithoutBody, bool unpacks)
    {
        var request = exchange.Context.Request;
        space.CheckLength(request.ContentLength ?? 0);

        var endsInFile = request.ContentLength > Spool.DefaultMemoryLimit;
        var spool = new Spool(memoryLimit: endsInFile ? Spool.SmallMemoryLimit : Spool.DefaultMemoryLimit)
        {
            Memory = memory.Bodies.NewLease(),
        };
        try
        {
            await using var decoder = unpacks ? Decoder(request) : null;
            using var reader = new TimedBodyReader(decoder ?? request.Body, options);
            var isAdmitted = false;
            while (true)
            {
                var isLarge = Math.Max(spool.Length, request.ContentLength ?? 0) >= BytesWithoutAdmission;
                if (isLarge && !isAdmitted)
                {
                    await admission.DemandAsync(exchange, worksWithoutBody);
                    isAdmitted = true;
                    spool.Expect(request.ContentLength ?? 0);
                }

                var count = await reader.ReadAsync(spool.GetMemory());
                if (count == 0)
                {
                    return new RequestBody(spool, space, request.ContentType, stepLimits);
                }

                space.CheckLength(spool.Length + count);
                space.Take(count);
                spool.Advance(count);
            }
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
                "ingest-proxy reads only the content encodings gzip and deflate"
            ),
        };
}
