using IngestProxy.Cluster;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>
/// Reads and writes the cluster's pipelines as they are, with no stored form opened or made on the way.
/// </summary>
internal sealed class ClusterPipelines(ClusterAccess cluster)
{
    private const string Route = "/_ingest/pipeline";

    // Elasticsearch adds these keys, and refuses a definition that has them.
    private static readonly string[] ClustersOwnKeys =
    [
        "created_date",
        "created_date_millis",
        "modified_date",
        "modified_date_millis",
    ];

    /// <summary>
    /// Lists the pipelines that match any of the patterns, or all if there is no pattern, in the order of their ids.
    /// </summary>
    /// <exception cref="CommandException">The pipelines cannot be read, or a pattern matches none.</exception>
    public async Task<List<ClusterPipeline>> ListAsync(IReadOnlyList<string> patterns)
    {
        // A cluster without any pipeline answers 404.
        using var answer = await cluster.GetAsync(Route);
        if (
            answer.Status is not (200 or 404)
            || JsonReader.TryReadObject(answer.Body.ToArray()) is not { } all
            || all.Any(entry => entry.Value is not MapValue)
        )
        {
            throw new CommandException(
                $"Could not read the pipelines: {ClusterAccess.Explain(answer, "read_pipeline")}."
            );
        }

        var unmatched = patterns.FirstOrDefault(pattern => !all.Keys.Any(id => Wildcard.Matches(pattern, id)));
        if (unmatched is not null)
        {
            throw new CommandException($"No pipeline has an id that matches {unmatched}.");
        }

        List<ClusterPipeline> pipelines = [];
        foreach (var (id, json) in all.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            if (patterns.Count == 0 || patterns.Any(pattern => Wildcard.Matches(pattern, id)))
            {
                var form = new PipelineDefinition((MapValue)json);
                pipelines.Add(new ClusterPipeline(StoredForm.Open(id, form), form, IsNamed: patterns.Contains(id)));
            }
        }

        return pipelines;
    }

    /// <returns>Null if the cluster has stored the definition, and otherwise why it refused.</returns>
    /// <exception cref="CommandException">The cluster would refuse any definition.</exception>
    public async Task<string?> WriteAsync(string id, PipelineDefinition definition)
    {
        using var answer = await cluster.SendAsync(
            HttpMethod.Put,
            Route + RequestTarget.PathOf(id),
            Writable(definition)
        );
        return RefusalIn(answer, "manage_pipeline");
    }

    /// <summary>
    /// Works like <see cref="WriteAsync"/>, but the cluster only checks the definition. It stores nothing and runs none
    /// of the steps.
    /// </summary>
    public async Task<string?> TryAsync(PipelineDefinition definition)
    {
        // A drop step in front keeps the other steps from running.
        var idle = definition.With(
            StepDefinition.ToList([new("drop", new MapValue()), .. definition.Steps]),
            definition.Body[StepDefinition.OnFailureKey]
        );
        var document = new MapValue { ["_source"] = new MapValue() };
        var call = new MapValue
        {
            ["pipeline"] = Writable(idle),
            ["docs"] = new ListValue { document },
        };
        using var answer = await cluster.SendAsync(HttpMethod.Post, $"{Route}/_simulate", call);
        return RefusalIn(answer, "read_pipeline");
    }

    private static MapValue Writable(PipelineDefinition definition)
    {
        var body = definition.Body.Copy();
        foreach (var key in ClustersOwnKeys)
        {
            body.Remove(key);
        }

        return body;
    }

    private static string? RefusalIn(ClusterResponse answer, string privilege) =>
        answer.Status switch
        {
            200 => null,
            400 => ClusterAccess.Explain(answer, privilege),
            _ => throw new CommandException($"Could not continue: {ClusterAccess.Explain(answer, privilege)}."),
        };
}
