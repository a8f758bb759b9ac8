using IngestProxy.Cluster;
using IngestProxy.Pipelines.Plans;

namespace IngestProxy.Lookups;

/// <summary>
/// Remembers plans for five seconds, so that a write which the proxy leaves unchanged costs no look-up. If its pipelines
/// have gained a local step since, or its mapping an attachment field, the cluster refuses the document and the write is
/// redone. No head ever runs under a remembered plan.
/// </summary>
internal sealed class RecentPlans(TimeProvider time)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(5);

    private readonly ExpiringMap<(string Credentials, ChainStart Start), RecentPlan> _plans = new(Lifetime, time);
    private readonly ExpiringMap<(string Credentials, string Index), bool> _hasAttachments = new(Lifetime, time);

    /// <param name="credentials">Those with which plans are looked up.</param>
    /// <param name="start">Of the write.</param>
    public RecentPlan? Find(Caller credentials, ChainStart start) =>
        _plans.TryGet((credentials.Key, start), out var plan) ? plan : null;

    public void Add(Caller credentials, ChainStart start, RecentPlan plan, long askedAt)
    {
        if (IsShort(start.Index) && IsShort(start.Pipeline)) _plans.Add((credentials.Key, start), plan, askedAt);
    }

    public bool LacksAttachments(Caller credentials, string index) =>
        _hasAttachments.TryGet((credentials.Key, index), out var hasAttachments) && !hasAttachments;

    public void AddAttachments(Caller credentials, string index, bool hasAttachments, long askedAt)
    {
        if (IsShort(index)) _hasAttachments.Add((credentials.Key, index), hasAttachments, askedAt);
    }

    /// <summary>For a request that may change a pipeline or an index. No write after its answer goes by an earlier plan.</summary>
    public void ClearWhenAnswered(HttpResponse response) => response.OnStarting(() =>
    {
        _plans.Clear();
        _hasAttachments.Clear();
        return Task.CompletedTask;
    });

    // Callers choose the names, and so would choose the size of what is kept.
    private static bool IsShort(string? name) => name is not { Length: > 255 };
}

/// <param name="Plan">Null if the look-up was forbidden.</param>
/// <param name="Warning">Names the missing privilege in that case.</param>
internal sealed record RecentPlan(WritePlan? Plan, string? Warning);
