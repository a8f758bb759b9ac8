using IngestProxy.Cluster;
using IngestProxy.Pipelines.Plans;

namespace IngestProxy.Lookups;

/// <summary>
/// Remembers plans, so that most writes cost no look-up. A remembered plan is used only where a stale one would make
/// the cluster refuse the document, after which the write is redone. That holds for a write that the proxy leaves
/// unchanged, and for one that is sent with a marker.
/// </summary>
internal sealed class RecentPlans(TimeProvider time)
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(5);

    // Under a stale plan a head runs for nothing, and a pipeline that discards unknown fields would discard the marker.
    private static readonly TimeSpan LifetimeForHeads = TimeSpan.FromSeconds(1);

    private readonly ExpiringMap<(string Credentials, Destination Destination), RecentPlan> _plans = new(
        Lifetime,
        time
    );
    private readonly ExpiringMap<(string Credentials, Destination Destination), WritePlan> _forHeads = new(
        LifetimeForHeads,
        time
    );
    private readonly ExpiringMap<(string Credentials, string Index), bool> _hasAttachments = new(Lifetime, time);

    /// <summary>Finds the plan that was recently looked up with these credentials for this destination.</summary>
    public RecentPlan? Find(Caller credentials, Destination destination) =>
        _plans.TryGet((credentials.Key, destination), out var plan) ? plan : null;

    public void Add(Caller credentials, Destination destination, RecentPlan plan, long askedAt)
    {
        if (IsShort(destination.Index) && IsShort(destination.Pipeline))
        {
            _plans.Add((credentials.Key, destination), plan, askedAt);
        }
    }

    /// <returns>A plan under which heads may run, if there is one.</returns>
    public WritePlan? FindForHeads(Caller credentials, Destination destination) =>
        _forHeads.TryGet((credentials.Key, destination), out var plan) ? plan : null;

    /// <param name="credentials">The credentials with which the plan was looked up.</param>
    /// <param name="plan">A plan for which <see cref="WritePlan.IsCheckedByMarker"/> is true.</param>
    /// <param name="askedAt">A timestamp that none of the plan's look-ups is older than.</param>
    public void AddForHeads(Caller credentials, WritePlan plan, long askedAt)
    {
        if (!IsShort(plan.Destination.Index) || !IsShort(plan.Destination.Pipeline))
        {
            return;
        }

        _forHeads.Add((credentials.Key, plan.Destination), plan with { IsRemembered = true }, askedAt);
    }

    /// <summary>Forgets every plan under which heads may run, once one of them has turned out to be stale.</summary>
    public void ForgetPlansForHeads() => _forHeads.Clear();

    public bool LacksAttachments(Caller credentials, string index) =>
        _hasAttachments.TryGet((credentials.Key, index), out var hasAttachments) && !hasAttachments;

    public void AddAttachments(Caller credentials, string index, bool hasAttachments, long askedAt)
    {
        if (IsShort(index))
        {
            _hasAttachments.Add((credentials.Key, index), hasAttachments, askedAt);
        }
    }

    /// <summary>
    /// Forgets everything when the answer to a request begins. Call it for a request that may change a pipeline or an
    /// index, so that no write after its answer uses an earlier plan.
    /// </summary>
    public void ClearWhenAnswered(HttpResponse response) =>
        response.OnStarting(() =>
        {
            _plans.Clear();
            _forHeads.Clear();
            _hasAttachments.Clear();
            return Task.CompletedTask;
        });

    // Callers choose the names, so without a limit they could choose how much memory is kept.
    private static bool IsShort(string? name) => name is not { Length: > 255 };
}

/// <param name="Plan">The plan, or null if the look-up was forbidden.</param>
/// <param name="Warning">Names the missing privilege if the look-up was forbidden.</param>
internal sealed record RecentPlan(WritePlan? Plan, string? Warning);
