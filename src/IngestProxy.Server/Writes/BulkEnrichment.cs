using IngestProxy.Http;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary>Gives each item of a bulk that needs the proxy its outcome.</summary>
internal static class BulkEnrichment
{
    public static async Task RunAsync(List<BulkItem> items, Enricher enricher, RequestTarget request)
    {
        // An update's body decides which of two starts is its own, and is read only if either needs the proxy.
        HashSet<ChainStart> distinct = [];
        foreach (var item in items.Where(item => item is { Action: not "delete", Outcome: null }))
        {
            distinct.Add(item.Start);
            if (item.Action == "update") distinct.Add(ByDefault(item));
        }

        var starts = distinct.ToArray();
        var local = new bool[starts.Length];
        await Concurrently.ForEachAsync(starts.Length, async at => local[at] = await enricher.NeedsProxyAsync(starts[at]));
        if (!local.Contains(true)) return;

        HashSet<ChainStart> needed = [.. starts.Where((_, at) => local[at])];
        var ours = items.FindAll(item => item is { Action: not "delete", Outcome: null }
            && (needed.Contains(item.Start) || (item.Action == "update" && needed.Contains(ByDefault(item)))));
        await Concurrently.ForEachAsync(ours.Count, async at => ours[at].Outcome = await EnrichAsync(ours[at]));

        async ValueTask<Outcome?> EnrichAsync(BulkItem item)
        {
            if (item.Action != "update")
            {
                // The cluster refuses the whole bulk for such an item, and so must get it even if its head would fail.
                var metadata = item.ReadMetadata(request);
                if (WriteRules.AreBrokenBy(metadata)) return null;
                return await enricher.EnrichAsync(item.Start, metadata, BodyFormat.Json, () => BodyFormat.Json.Read(item.Source));
            }

            if (BodyFormat.Json.TryRead(item.Source) is not { } body) return null;
            var update = new UpdateBody(body);
            var start = update.IsDocAsUpsert ? ByDefault(item) : item.Start;
            if (!needed.Contains(start)) return null;
            return await enricher.EnrichAsync(start, WriteMetadata.IdIn(item.ReadMetadata(request)), update);
        }
    }

    // The cluster gives the pipeline that a bulk names to an upsert, but not to a doc that serves as one.
    private static ChainStart ByDefault(BulkItem item) => item.Start with { Pipeline = null };
}
