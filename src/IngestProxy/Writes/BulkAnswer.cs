using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>Puts the cluster's entries and the proxy's own together, in the order of the request.</summary>
internal static class BulkAnswer
{
    public static bool IsForwarded(BulkItem item) => item.Outcome is null or Enriched;

    /// <summary>Hands each forwarded item its entry.</summary>
    /// <returns>False if the cluster did not answer item by item.</returns>
    public static bool Distribute(ClusterResponse response, List<BulkItem> items)
    {
        var forwarded = items.FindAll(IsForwarded);
        if (response.Status != StatusCodes.Status200OK || response.Json?["items"] is not ListValue entries || entries.Count != forwarded.Count) return false;
        for (var at = 0; at < entries.Count; at++) forwarded[at].Answer = entries[at] as MapValue;
        return true;
    }

    /// <summary>Finds the items that a stored form refused, and makes them as they were when they came.</summary>
    public static List<BulkItem> TakeRefused(List<BulkItem> items, RequestTarget request)
    {
        List<BulkItem> refused = [];
        HashSet<(string? Index, string? Id)> writtenLater = [];
        foreach (var item in Enumerable.Reverse(items))
        {
            if (item.Answer?.FirstOrDefault().Value is not MapValue entry) continue;

            // A refusal names the index as the item did, and a success names the index behind an alias.
            var id = entry[MetadataKeys.Id]?.AsText();
            (string?, string?)[] names = [(item.Start.Index, id), (entry[MetadataKeys.Index]?.AsText(), id)];
            if (entry["error"] is not { } error)
            {
                writtenLater.UnionWith(names);
            }
            else if (item.RunsPipelines && StandIns.IsRefusal(Encoding.UTF8.GetBytes(error.ToString())))
            {
                if (Array.Exists(names, writtenLater.Contains)) item.Answer = Overtaken(item, request);
                else refused.Add(item);
            }
        }

        foreach (var item in refused)
        {
            (item.Outcome as Enriched)?.Source.Dispose();
            item.Outcome = null;
        }

        refused.Reverse();
        return refused;
    }

    /// <param name="answer">The cluster's, if any item went there.</param>
    /// <param name="items">All of them.</param>
    /// <param name="headTime">The time that steps took in the proxy, if any ran.</param>
    /// <param name="request">The bulk's own path and query.</param>
    public static MapValue Merge(MapValue? answer, List<BulkItem> items, TimeSpan? headTime, RequestTarget request)
    {
        var entries = new ListValue(items.Select(item =>
            item.Outcome is Failed { Error: var error } ? item.AnswerWith(error.Status, error.ToError(), request) : item.Answer!));
        var errors = items.Exists(item => item.Outcome is Failed)
            || (answer?["errors"] == BoolValue.True && items.Exists(item => item.Answer?.FirstOrDefault().Value is MapValue entry && entry["error"] is not null));

        // The entries stay last: some clients stop reading once they have seen that there are no errors.
        var merged = answer ?? new MapValue { ["took"] = 0 };
        merged.Remove("items");
        if (headTime is { } time) merged["ingest_took"] = ((merged["ingest_took"] as NumberValue)?.Int64 ?? 0) + (long)time.TotalMilliseconds;
        merged["errors"] = errors;
        merged["items"] = entries;
        return merged;
    }

    private static MapValue Overtaken(BulkItem item, RequestTarget request)
    {
        var error = ProxyException.Overloaded("its pipeline changed during the bulk, and a later item has already written this id").ToIngestException();
        return item.AnswerWith(error.Status, error.ToError(), request);
    }
}
