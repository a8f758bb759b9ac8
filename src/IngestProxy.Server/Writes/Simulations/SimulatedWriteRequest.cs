using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Simulations;

/// <summary>
/// Elasticsearch's <c>POST /_ingest/_simulate</c>, which sends documents through all their pipelines and writes
/// nothing. It takes the write path too, so that it shows what a write would do.
/// </summary>
/// <param name="exchange">The request.</param>
/// <param name="body">The request's body.</param>
/// <param name="items">The request's documents.</param>
/// <param name="options">The other members of the body, with stored forms for its substitute pipelines.</param>
/// <param name="client">Sends the calls to the cluster.</param>
internal sealed class SimulatedWriteRequest(
    Exchange exchange,
    RequestBody body,
    List<SimulatedItem> items,
    MapValue options,
    ClusterClient client
) : WriteRequest(exchange, body)
{
    public const string SubstitutesKey = "pipeline_substitutions";

    public override IReadOnlyList<WriteItem> Items => items;

    public override bool IsBulk => true;

    // The cluster lists only the pipelines that it runs itself.
    public override TailPolicy Tails => TailPolicy.LeaveAll;

    public override IReadOnlyDictionary<string, StoredPipeline> SimulatedPipelines { get; } =
        (options[SubstitutesKey] as MapValue ?? [])
            .Where(member => member.Value is MapValue)
            .ToDictionary(
                member => member.Key,
                member => StoredForm.Open(member.Key, new PipelineDefinition((MapValue)member.Value))
            );

    public override OutputBuffer Serialize(WriteItem item, MapValue source, IReadOnlyList<ParameterChange> changes) =>
        BodyFormat.Json.Write(source);

    // This API names one pipeline for all its documents, so each pipeline gets a call of its own.
    public override async Task SendAsync(IReadOnlyList<WriteItem> pending)
    {
        var groups = pending
            .Cast<SimulatedItem>()
            .GroupBy(item => (item.Outcome as Enriched)?.Pipeline ?? item.Destination.Pipeline);
        foreach (var group in groups)
        {
            using var json = WriteBody(group);
            var request = Exchange.ToClusterForJson(json);
            var response = Keep(
                await client.SimulateAsync(request with { Target = request.Target.With("pipeline", group.Key) })
            );
            if (
                response.Json?["docs"] is not ListValue results
                || results.Count != group.Count()
                || !results.All(IsUnopenedMap)
            )
            {
                IsAnsweredByCluster = true;
                return;
            }

            foreach (var (item, result) in group.Zip(results))
            {
                item.Answer = ItemAnswer.OfBulkEntry(((MapValue)result).UnopenedJson!.Value);
            }
        }
    }

    public override Task AnswerAsync(TimeSpan headTime, IngestException? fault)
    {
        if (IsAnsweredByCluster)
        {
            return Exchange.RelayAsync(LastResponse!);
        }

        var answer = new MapValue { ["docs"] = new ListValue(items.Select(ResultOf)) };
        return Exchange.AnswerAsync(StatusCodes.Status200OK, answer, LastResponse);
    }

    private static bool IsUnopenedMap(Value result) => result is MapValue { UnopenedJson: not null };

    private static MapValue ResultOf(SimulatedItem item)
    {
        if (item.Answer is { } answer)
        {
            return new MapValue(answer.Bytes);
        }

        var metadata = item.Outcome?.Metadata ?? item.ReadMetadata();
        var error = (item.Outcome as Failed)?.Error ?? (item.Outcome as Undelivered)?.Error;
        var result = error is null
            ? Dropped.Answer(metadata)
            : new MapValue
            {
                [MetadataKeys.Id] = WriteMetadata.IdIn(metadata) ?? WriteMetadata.GeneratedId,
                [MetadataKeys.Index] = metadata[MetadataKeys.Index],
                ["error"] = error.ToError(),
            };
        return new MapValue { ["doc"] = result };
    }

    private OutputBuffer WriteBody(IEnumerable<SimulatedItem> group)
    {
        var output = new OutputBuffer();
        output.Write(
            Encoding.UTF8.GetBytes(options.Count == 0 ? "{\"docs\":" : $"{options.ToString()[..^1]},\"docs\":")
        );
        foreach (var (at, item) in group.Index())
        {
            output.Write(at == 0 ? "["u8 : ","u8);
            item.WriteTo(output);
        }

        output.Write("]}"u8);
        return output;
    }
}
