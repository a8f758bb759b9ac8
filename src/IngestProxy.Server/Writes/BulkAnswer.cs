using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary>Puts the cluster's entries and the proxy's own together, in the order of the request.</summary>
internal static class BulkAnswer
{
    /// <summary>Hands each forwarded item its entry.</summary>
    /// <returns>False if the cluster did not answer item by item.</returns>
    public static bool Distribute(ClusterResponse response, List<BulkItem> items)
    {
        var forwarded = items.FindAll(item => item.IsForwarded);
        if (response is not { Status: 200, Json: { } answer } || answer["items"] is not ListValue entries
            || entries.Count != forwarded.Count)
        {
            return false;
        }

        for (var at = 0; at < entries.Count; at++) forwarded[at].Answer = entries[at] as MapValue;
        return true;
    }

    /// <summary>Finds the items that a stored form or an attachment field refused, and makes them as they were when they came.</summary>
    public static async Task<List<BulkItem>> TakeRefusedAsync(List<BulkItem> items, Exchange exchange, Enricher enricher)
    {
        List<BulkItem> refused = [];
        HashSet<(string? Index, string? Id)> writtenLater = [];
        foreach (var item in Enumerable.Reverse(items))
        {
            if (EntryOf(item) is not { } entry) continue;

            // A refusal names the index as the item did, and a success names the index behind an alias.
            var id = entry[MetadataKeys.Id]?.AsText() ?? item.ReadMetadata(exchange.Target)[MetadataKeys.Id]?.AsText();
            (string?, string?)[] names = [(item.Start.Index, id), (entry[MetadataKeys.Index]?.AsText(), id)];
            if (entry["error"] is not { } error)
            {
                if (id != WriteMetadata.GeneratedId) writtenLater.UnionWith(names);
            }
            else if (await IsRefusalAsync(error.ToString(), entry[MetadataKeys.Index]?.AsText() ?? item.Start.Index, enricher))
            {
                if (!Array.Exists(names, writtenLater.Contains)) refused.Add(item);
                else item.Answer = item.AnswerWith(Overtaken.ToIngestException(), exchange);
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
    /// <param name="exchange">The bulk.</param>
    public static MapValue Merge(MapValue? answer, List<BulkItem> items, TimeSpan? headTime, Exchange exchange)
    {
        var entries = new ListValue(
            items.Select(item => item.IsForwarded ? item.Answer! : item.AnswerWith((item.Outcome as Failed)?.Error, exchange)));
        var errors = items.Exists(item => item.Outcome is Failed)
            || (answer?["errors"] == BoolValue.True && items.Exists(item => item.IsForwarded && EntryOf(item)?["error"] is not null));

        // The entries stay last: some clients stop reading once they have seen that there are no errors.
        var merged = answer ?? new MapValue { ["took"] = 0 };
        merged.Remove("items");
        if (headTime is { } time)
        {
            merged["ingest_took"] = ((merged["ingest_took"] as NumberValue)?.Int64 ?? 0) + (long)time.TotalMilliseconds;
        }

        merged["errors"] = errors;
        merged["items"] = entries;
        return merged;
    }

    private static ProxyException Overtaken =>
        ProxyException.Overloaded("its pipeline or mapping changed during the bulk, and a later item has already written this id");

    private static async ValueTask<bool> IsRefusalAsync(string error, string index, Enricher enricher)
    {
        var bytes = Encoding.UTF8.GetBytes(error);
        try
        {
            return StandIns.IsRefusal(bytes) || (MappingRefusal.MayBeIn(bytes)
                && await enricher.TryFindAttachmentsAsync(index) is { } record && MappingRefusal.Concerns(record, error));
        }
        catch (Exception fault) when (Errors.Of(fault) is not null)
        {
            // The other items are written, so this one keeps the cluster's error.
            return false;
        }
    }

    private static MapValue? EntryOf(BulkItem item) => item.Answer?.FirstOrDefault().Value as MapValue;
}
