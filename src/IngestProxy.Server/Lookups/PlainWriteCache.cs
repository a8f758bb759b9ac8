using IngestProxy.Cluster;
using IngestProxy.Pipelines.Plans;

namespace IngestProxy.Lookups;

/// <summary>
/// Remembers for five seconds that a write goes on unchanged, so that plain writes cost no look-up. If its pipelines have gained a
/// local step since, or its mapping an attachment field, the cluster refuses the document and the write is redone.
/// </summary>
internal sealed class PlainWriteCache(TimeProvider time)
{
    private readonly ExpiringMap<(string Credentials, ChainStart Start), string?> _plain = new(TimeSpan.FromSeconds(5), time);
    private readonly ExpiringMap<(string Credentials, string Index), bool> _withoutAttachments = new(TimeSpan.FromSeconds(5), time);

    /// <param name="credentials">Those of the look-up.</param>
    /// <param name="start">Of the write.</param>
    /// <param name="warning">Why the look-up was forbidden, if that is the reason.</param>
    public bool Contains(Caller credentials, ChainStart start, out string? warning) => _plain.TryGet((credentials.Key, start), out warning);

    public void Add(Caller credentials, ChainStart start, string? warning, long askedAt) =>
        _plain.Add((credentials.Key, start), warning, askedAt);

    public bool LacksAttachments(Caller credentials, string index) => _withoutAttachments.TryGet((credentials.Key, index), out _);

    public void AddWithoutAttachments(Caller credentials, string index, long askedAt) =>
        _withoutAttachments.Add((credentials.Key, index), true, askedAt);

    public void Clear()
    {
        _plain.Clear();
        _withoutAttachments.Clear();
    }

    /// <summary>For a request that may change a pipeline or an index: once it is answered, no write goes by what was true before.</summary>
    public void ClearWhenAnswered(HttpResponse response) => response.OnStarting(() =>
    {
        Clear();
        return Task.CompletedTask;
    });
}
