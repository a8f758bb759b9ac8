using System.Buffers;
using IngestProxy.Cluster;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Writes;

/// <summary>Sends a bulk's items to the cluster. Where enrichment has made them more than it takes, they go in parts, in order.</summary>
internal sealed class BulkSender(ClusterClient client, Exchange exchange)
{
    /// <returns>One answer, as if to one bulk; null if no item is left for the cluster.</returns>
    public async Task<ClusterResponse?> SendAsync(List<BulkItem> items)
    {
        var forwarded = items.FindAll(item => item.IsForwarded);
        if (forwarded.Count == 0) return null;

        var whole = await SendPartAsync(forwarded);
        if (whole.Status != StatusCodes.Status413PayloadTooLarge || items.TrueForAll(item => item.Outcome is null)) return whole;
        whole.Dispose();
        return await SendInPartsAsync(forwarded);
    }

    private static long Sum(MapValue total, MapValue part, string key) =>
        ((total[key] as NumberValue)?.Int64 ?? 0) + ((part[key] as NumberValue)?.Int64 ?? 0);

    private async Task<ClusterResponse> SendPartAsync(List<BulkItem> part)
    {
        using var lines = new OutputBuffer();
        foreach (var item in part) item.WriteTo(lines);
        return await client.SendAsync(exchange.ToClusterForJson(lines), CancellationToken.None);
    }

    private async Task<ClusterResponse> SendInPartsAsync(List<BulkItem> items)
    {
        var (total, entries) = (new MapValue { ["took"] = 0, ["errors"] = false }, new ListValue());
        ClusterResponse? last = null;
        Stack<List<BulkItem>> waiting = [];
        Halve(items);
        try
        {
            while (waiting.TryPop(out var part))
            {
                var response = await SendPartAsync(part);
                if (response.Status != StatusCodes.Status200OK && response.Status != StatusCodes.Status413PayloadTooLarge
                    && entries.Count == 0)
                {
                    return response;
                }

                using (response)
                {
                    if (response.Status == StatusCodes.Status413PayloadTooLarge) Halve(part);
                    else Take(last = response, part.Count);
                }
            }
        }
        catch (ProxyException fault) when (entries.Count > 0)
        {
            // Some items are written, so this is told item by item. No later one is sent: it might overtake one that is sent again.
            foreach (var item in items.Skip(entries.Count)) Fail(item, fault);
        }

        total["items"] = entries;
        var spool = new Spool();
        using (var json = BodyFormat.Json.Write(total)) spool.Write(json.ToArray());
        return new ClusterResponse(StatusCodes.Status200OK, last?.Headers ?? [], spool);

        void Halve(List<BulkItem> part)
        {
            if (part.Count == 1)
            {
                Fail(part[0], new ProxyException(
                    StatusCodes.Status413PayloadTooLarge,
                    "content_too_long_exception",
                    "this document alone is larger than the cluster's http.max_content_length; use remove_binary, or lower indexed_chars"));
                return;
            }

            waiting.Push(part[(part.Count / 2)..]);
            waiting.Push(part[..(part.Count / 2)]);
        }

        void Take(ClusterResponse response, int count)
        {
            // A copy, which outlasts the response.
            if (JsonReader.TryReadObject(response.Body.ToArray()) is not { } answer || answer["items"] is not ListValue list
                || list.Count != count)
            {
                throw new ProxyException(
                    response.Status >= 400 ? response.Status : StatusCodes.Status502BadGateway, response.ErrorType, response.Reason);
            }

            foreach (var entry in list) entries.Add(entry);
            total["took"] = Sum(total, answer, "took");
            if (answer["ingest_took"] is not null) total["ingest_took"] = Sum(total, answer, "ingest_took");
            if (answer["errors"] == BoolValue.True) total["errors"] = true;
        }

        void Fail(BulkItem item, ProxyException fault)
        {
            entries.Add(item.AnswerWith(fault.ToIngestException(), exchange));
            total["errors"] = true;
        }
    }
}
