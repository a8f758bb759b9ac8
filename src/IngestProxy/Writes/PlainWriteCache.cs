using IngestProxy.Cluster;
using IngestProxy.Pipelines.Chains;

namespace IngestProxy.Writes;

/// <summary>
/// Remembers for five seconds that a write has nothing local in its pipelines, so that plain writes cost no look-up. If that
/// has ceased to be true, the stored form refuses the document and the write is redone.
/// </summary>
internal sealed class PlainWriteCache(TimeProvider time)
{
    private readonly ExpiringSet<(string Credentials, ChainStart Start)> _plain = new(TimeSpan.FromSeconds(5), time);

    public long Now => _plain.Now;

    public bool Contains(Caller credentials, ChainStart start) => _plain.Contains((credentials.Key, start));

    public void Add(Caller credentials, ChainStart start, long askedAt) => _plain.Add((credentials.Key, start), askedAt);

    public void Clear() => _plain.Clear();

    /// <summary>For a request that may change a pipeline or an index: once its client has the answer, no write goes by what was true before.</summary>
    public void ClearWhenAnswered(HttpResponse response) => response.OnStarting(() =>
    {
        Clear();
        return Task.CompletedTask;
    });
}
