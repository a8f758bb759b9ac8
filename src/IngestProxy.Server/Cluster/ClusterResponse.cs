using System.Buffers;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>
/// An answer of the cluster, read whole. Its body, and every value read from it, lasts until it is disposed of.
/// </summary>
internal sealed class ClusterResponse(
    int status,
    IReadOnlyList<KeyValuePair<string, StringValues>> headers,
    Spool spool
) : IDisposable
{
    public int Status { get; } = status;

    public IReadOnlyList<KeyValuePair<string, StringValues>> Headers { get; } = headers;

    public ReadOnlyMemory<byte> Body { get; } = spool.Complete();

    /// <summary>The body as a JSON object, or null if it is none.</summary>
    public MapValue? Json => field ??= JsonReader.TryReadObject(Body);

    /// <summary>The reason that an error gives, for use in a message of the proxy's own.</summary>
    public string Reason => ReasonIn(Json) ?? $"status {Status}";

    public string ErrorType => Json?.Find("error", "type")?.AsText() ?? "exception";

    /// <summary>
    /// Whether a hosted cluster says that it does not offer the route at all. Serverless does so with 410, and Amazon
    /// with a 401 that has nothing to do with credentials.
    /// </summary>
    public bool SaysRouteIsMissing =>
        Status == StatusCodes.Status410Gone
        || (
            Status == StatusCodes.Status401Unauthorized
            && Json?["Message"]?.AsText()?.StartsWith("Your request: ", StringComparison.Ordinal) == true
        );

    /// <returns>The reason of an error, or null if the answer gives none.</returns>
    public static string? ReasonIn(MapValue? answer) =>
        (answer?.Find("error", "reason") ?? answer?["error"] ?? answer?["Message"] ?? answer?["message"])?.AsText();

    /// <summary>Creates an answer that the proxy has derived from one of the cluster's.</summary>
    public static ClusterResponse Of(
        int status,
        IReadOnlyList<KeyValuePair<string, StringValues>> headers,
        Value answer
    )
    {
        var spool = new Spool { FallsBackToMemory = true };
        using var json = BodyFormat.Json.Write(answer);
        spool.Write(json.ToArray());
        return new ClusterResponse(status, headers, spool);
    }

    /// <param name="message">The answer, of which only the headers have been read.</param>
    /// <param name="spool">Receives the body, and then belongs to the result.</param>
    /// <param name="cancellation">Ends the reading.</param>
    public static async Task<ClusterResponse> ReadAsync(
        HttpResponseMessage message,
        Spool spool,
        CancellationToken cancellation
    )
    {
        try
        {
            await using var content = await message.Content.ReadAsStreamAsync(cancellation);
            while (true)
            {
                await SocketThreads.LeaveAsync(); // The spool may write to its file.
                var count = await content.ReadAsync(spool.GetMemory(), cancellation);
                if (count == 0)
                {
                    break;
                }

                spool.Advance(count);
            }

            await SocketThreads.LeaveAsync();
            var headers = message
                .Headers.NonValidated.Concat(message.Content.Headers.NonValidated)
                .Select(header => KeyValuePair.Create(header.Key, new StringValues([.. header.Value])));
            return new ClusterResponse((int)message.StatusCode, [.. headers], spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    /// <summary>Creates the exception for an answer that the call did not expect.</summary>
    /// <param name="call">Names the call in the message, such as "the bulk".</param>
    public ProxyException ToFault(string call) =>
        Status >= StatusCodes.Status400BadRequest
            ? new ProxyException(Status, ErrorType, Reason)
            : new ProxyException(
                StatusCodes.Status502BadGateway,
                "exception",
                $"ingest-proxy cannot read the cluster's answer to {call}, of status {Status}"
            );

    public void Dispose() => spool.Dispose();
}
