using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Writes.Singles;

/// <summary>
/// Sends a single write as a bulk, and turns the answer back. Elasticsearch takes <c>dynamic_templates</c> only on an
/// action line, so that is the one way to keep what a head has put in <c>_dynamic_templates</c>.
/// </summary>
internal static class BulkOfOne
{
    private static readonly string[] ActionParameters =
    [
        "routing",
        "pipeline",
        "version",
        "version_type",
        "if_seq_no",
        "if_primary_term",
    ];
    private static readonly string[] SingleWriteParameters =
    [
        .. ActionParameters,
        "op_type",
        "format",
        "pretty",
        FilterPath.Parameter,
    ];

    public static bool IsNeededFor(IReadOnlyList<ParameterChange> changes) =>
        changes.Any(change => change is { Name: ParameterChange.DynamicTemplates, Value: not null });

    /// <param name="single">The write, with all other changes in its path and query.</param>
    /// <param name="enriched">The item's outcome, whose source is JSON on one line.</param>
    /// <param name="exchange">The caller's request.</param>
    /// <param name="client">Sends the call to the cluster.</param>
    /// <returns>What the cluster would have answered to the single write, as JSON.</returns>
    public static async Task<ClusterResponse> SendAsync(
        ClusterRequest single,
        Enriched enriched,
        Exchange exchange,
        ClusterClient client
    )
    {
        using var lines = new OutputBuffer();
        JsonWriter.WriteCompact(ActionOf(single.Target, enriched), lines);
        lines.Write("\n"u8);
        lines.Append(enriched.Source);
        lines.Write("\n"u8);

        var target = single.Target.WithPath("/_bulk");
        foreach (var name in SingleWriteParameters)
        {
            target = target.With(name, null);
        }

        var bulk = exchange.ToClusterForJson(lines);
        var response = await client.WriteAsync(
            bulk with
            {
                Method = HttpMethod.Post,
                Target = target,
                ContentType = bulk.Accept,
            }
        );
        if (response.Status != StatusCodes.Status200OK)
        {
            return response;
        }

        using (response)
        {
            return AsSingle(response);
        }
    }

    private static MapValue ActionOf(RequestTarget single, Enriched enriched)
    {
        var parameters = new MapValue { [MetadataKeys.Index] = single.Segments[0] };
        if (single.Segments is [_, _, var id])
        {
            parameters[MetadataKeys.Id] = id;
        }

        foreach (var name in ActionParameters.Where(name => single[name] is not null))
        {
            parameters[name] = single[name];
        }

        var templates = enriched.Changes.Last(change => change.Name == ParameterChange.DynamicTemplates);
        parameters[templates.Name] = templates.Value;
        return new MapValue { [WriteMetadata.Creates(single) ? "create" : "index"] = parameters };
    }

    private static ClusterResponse AsSingle(ClusterResponse bulk)
    {
        var entry = bulk.Json?["items"] is ListValue { Count: 1 } entries ? entries[0] as MapValue : null;
        var answer = entry?.FirstOrDefault().Value as MapValue;
        if (answer?["status"] is not NumberValue { Int64: { } status })
        {
            throw bulk.ToFault("the write");
        }

        answer.Remove("status");
        if (answer["error"] is MapValue error)
        {
            answer = new MapValue
            {
                ["error"] = IngestException.FromCluster(error).ToErrorWithRootCause(),
                ["status"] = status,
            };
        }

        var headers = bulk.Headers.ToList();
        if (status == StatusCodes.Status201Created)
        {
            var path = RequestTarget.PathOf(
                answer[MetadataKeys.Index]!.AsText()!,
                "_doc",
                answer[MetadataKeys.Id]!.AsText()!
            );
            headers.Add(KeyValuePair.Create("Location", new StringValues(path)));
        }

        return ClusterResponse.Of((int)status, headers, answer);
    }
}
