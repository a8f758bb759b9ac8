using System.IO.Compression;
using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Values;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Http;

/// <summary>Writes an answer's body in the format and with the compression that its request asks for.</summary>
internal static class AnswerWriter
{
    /// <summary>The media type of a format. A client that names a version of the API must be answered in it.</summary>
    public static string MediaTypeOf(BodyFormat format, HttpRequest request)
    {
        var name = format.ToString().ToLowerInvariant();
        var version = Parse(request.Headers.Accept)
            .Select(type => NameValueHeaderValue.Find(type.Parameters, "compatible-with"))
            .FirstOrDefault(parameter => parameter is not null);
        return version is null
            ? $"application/{name}"
            : $"application/vnd.elasticsearch+{name};compatible-with={version.Value}";
    }

    public static async Task WriteAsync(HttpContext context, RequestTarget target, Value answer, TimeSpan idleTimeout)
    {
        // JSON is valid YAML, so YAML is written as indented JSON. A client that asks for SMILE gets JSON, labelled as
        // JSON.
        var request = context.Request;
        string?[] names = [target["format"], request.Headers.Accept.ToString(), request.ContentType];
        var wanted = names.Select(BodyFormats.Of).FirstOrDefault(named => named != BodyFormat.Unknown);
        var format = wanted is BodyFormat.Cbor or BodyFormat.Yaml ? wanted : BodyFormat.Json;
        var pretty = format == BodyFormat.Yaml || (format == BodyFormat.Json && target.IsOn("pretty"));

        // An answer that is derived from one of the cluster's keeps the cluster's spelling of the JSON media type.
        if (format != BodyFormat.Json || context.Response.ContentType is null)
        {
            context.Response.ContentType = MediaTypeOf(format, request);
        }

        // Plain JSON refers to large values where they are. Any other layout copies them, so it may need a temp file.
        var isCopied = pretty || format == BodyFormat.Cbor;
        using var start = isCopied ? new Spool(memoryLimit: Spool.SmallMemoryLimit) { FallsBackToMemory = true } : null;
        using var rest = new OutputBuffer { Overflow = start };
        if (pretty)
        {
            JsonWriter.WritePretty(answer, rest);
        }
        else if (format == BodyFormat.Cbor)
        {
            CborCodec.Write(answer, rest);
        }
        else
        {
            JsonWriter.Write(answer, rest);
        }

        using var body = new OutputBuffer();
        body.Append(start?.Complete() ?? default);
        body.Append(rest);
        await WriteAsync(context, body, idleTimeout);
    }

    public static async Task WriteAsync(HttpContext context, OutputBuffer body, TimeSpan idleTimeout)
    {
        var response = context.Response;
        if (body.Length == 0)
        {
            return;
        }

        var encoding = ChooseCompression(context.Request);
        if (encoding is null)
        {
            response.ContentLength = body.Length;
            await CopyAsync(body, response.Body, context, idleTimeout);
            return;
        }

        response.Headers.ContentEncoding = encoding;
        await using Stream compressor =
            encoding == "gzip"
                ? new GZipStream(response.Body, CompressionLevel.Fastest, leaveOpen: true)
                : new ZLibStream(response.Body, CompressionLevel.Fastest, leaveOpen: true);
        await CopyAsync(body, compressor, context, idleTimeout);
    }

    /// <returns>"gzip" or else "deflate" if the client accepts it, and otherwise null.</returns>
    private static string? ChooseCompression(HttpRequest request)
    {
        if (!StringWithQualityHeaderValue.TryParseList(request.Headers.AcceptEncoding, out var entries))
        {
            return null;
        }

        var acceptsDeflate = false;
        foreach (var entry in entries.Where(entry => entry.Quality is not 0))
        {
            if (entry.Value.Equals("gzip", StringComparison.OrdinalIgnoreCase))
            {
                return "gzip";
            }

            acceptsDeflate |= entry.Value.Equals("deflate", StringComparison.OrdinalIgnoreCase);
        }

        return acceptsDeflate ? "deflate" : null;
    }

    // A client that stops reading would hold its request's memory and spool for good, so its connection is ended.
    private static async Task CopyAsync(
        OutputBuffer body,
        Stream destination,
        HttpContext context,
        TimeSpan idleTimeout
    )
    {
        using var deadline = new CancellationTokenSource();
        using var abort = deadline.Token.Register(context.Abort);
        foreach (var slice in body.Slices())
        {
            if (context.RequestAborted.IsCancellationRequested)
            {
                return;
            }

            var write = destination.WriteAsync(slice);
            var mustWait = !write.IsCompleted;
            if (mustWait)
            {
                deadline.CancelAfter(idleTimeout);
            }

            await write;
            if (mustWait)
            {
                deadline.CancelAfter(Timeout.InfiniteTimeSpan);
            }

            await SocketThreads.LeaveAsync();
        }
    }

    private static IList<MediaTypeHeaderValue> Parse(IList<string> header) =>
        MediaTypeHeaderValue.TryParseList(header, out var types) ? types : [];
}
