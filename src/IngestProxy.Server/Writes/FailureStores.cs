using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// A data stream with a failure store keeps each document that fails, and answers 201 for it. That hides a refusal from
/// the proxy, and the proxy's own failures would never reach the store. This class mends both.
/// </summary>
internal static partial class FailureStores
{
    /// <summary>Whether the cluster would keep a document that has failed in the proxy, if it saw it fail.</summary>
    public static async ValueTask<bool> WouldKeepAsync(Failed failure, WriteItem item, WritePlanner planner) =>
        failure.Error.Status is 400 or 500 && await planner.HasFailureStoreAsync(item.Destination.Index);

    /// <summary>
    /// Whether a stale plan sent a document to a failure store. The cluster does not say why it diverted a document, so
    /// the plan counts as stale if a fresh one has work for the proxy that was not done. The document is then written
    /// again, and its record stays in the failure store.
    /// </summary>
    public static async ValueTask<bool> WasForStalePlanAsync(WriteItem item, Refusal refusal, Planner planner)
    {
        var used = (item.Outcome as Enriched)?.Plan;
        var fresh = await planner.PlanAsync(item.Destination);
        if (HasOtherWork(fresh, used))
        {
            return true;
        }

        // A step in the cluster may have moved the document to a stream whose own pipelines need the proxy.
        var store = refusal.Answer.ReadFields()?[MetadataKeys.Index]?.AsText() ?? "";
        var stream = NameOfStore().Match(store).Groups["stream"].Value;
        var sentTo = item.Outcome?.Metadata?[MetadataKeys.Index]?.AsText() ?? item.Destination.Index;
        var mayHaveBeenMoved = fresh is { First.MayMoveDocuments: true } && stream.Length > 0 && stream != sentTo;
        return mayHaveBeenMoved && HasOtherWork(await planner.PlanAsync(new Destination(stream, Pipeline: null)), used);
    }

    // Pipelines are compared by reference, because the object stays the same as long as the definition does.
    private static bool HasOtherWork(WritePlan fresh, WritePlan? used)
    {
        var isTheSame =
            used is not null
            && ReferenceEquals(fresh.First?.Pipeline, used.First?.Pipeline)
            && ReferenceEquals(fresh.Final?.Pipeline, used.Final?.Pipeline)
            && fresh.Attachments?.Fields.Count == used.Attachments?.Fields.Count;
        return fresh.NeedsProxy && !isTheSame;
    }

    [GeneratedRegex(@"^\.fs-(?<stream>.+)-\d{4}\.\d\d\.\d\d-\d+$")]
    private static partial Regex NameOfStore();
}
