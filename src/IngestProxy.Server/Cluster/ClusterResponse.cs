using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>An answer of the cluster, read whole. Its body, and every value read from it, lasts until it is disposed of.</summary>
internal sealed class ClusterResponse(int status, IReadOnlyList<KeyValuePair<string, StringValues>> headers, Spool spool) : IDisposable
{
    public int Status { get; } = status;

    public IReadOnlyList<KeyValuePair<string, StringValues>> Headers { get; } = headers;

    public ReadOnlyMemory<byte> Body { get; } = spool.Complete();

    /// <summary>Null unless the body is a JSON object.</summary>
    public MapValue? Json => field ??= JsonReader.TryReadObject(Body);

    /// <summary>What an error says, for a message of the proxy's own.</summary>
    public string Reason => ReasonIn(Json) ?? $"status {Status}";

    public string ErrorType => Json?.Find("error", "type")?.AsText() ?? "exception";

    /// <summary>Whether a stored form refused the one document of this write.</summary>
    public bool IsRefusal => Status >= 400 && StandIns.IsRefusal(Body.Span);

    /// <summary>Whether a mapping refused it, as it does a file that nobody has read.</summary>
    public bool MayBeMappingRefusal => Status >= 400 && MappingRefusal.MayBeIn(Body.Span);

    public bool UsedFailureStore => Body.Span.IndexOf("\"used\""u8) >= 0 && Body.Span.IndexOf("\"failure_store\""u8) >= 0;

    /// <returns>Null unless the answer is an error that gives one.</returns>
    public static string? ReasonIn(MapValue? answer) => (answer?.Find("error", "reason") ?? answer?["error"])?.AsText();

    public static async Task<ClusterResponse> ReadAsync(HttpResponseMessage message, CancellationToken cancellation)
    {
        var spool = new Spool();
        try
        {
            await using var content = await message.Content.ReadAsStreamAsync(cancellation);
            for (int count; (count = await content.ReadAsync(spool.GetMemory(), cancellation)) > 0;) spool.Advance(count);
            var headers = message.Headers.NonValidated.Concat(message.Content.Headers.NonValidated)
                .Select(header => KeyValuePair.Create(header.Key, new StringValues([.. header.Value])));
            return new ClusterResponse((int)message.StatusCode, [.. headers], spool);
        }
        catch
        {
            spool.Dispose();
            throw;
        }
    }

    public void Dispose() => spool.Dispose();
}
