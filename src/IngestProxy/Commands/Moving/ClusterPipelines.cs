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

    // Elasticsearch adds these, and refuses a definition that has them.
    private static readonly string[] ClustersOwnKeys =
    [
        "created_date",
        "created_date_millis",
        "modified_date",
        "modified_date_millis",
    ];

    /// <summary>Those that fit any of the patterns, or all if there is none, in the order of their ids.</summary>
    /// <exception cref="CommandException">They cannot be read, or a pattern fits none.</exception>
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

        if (patterns.FirstOrDefault(pattern => !all.Keys.Any(id => Wildcard.Matches(pattern, id))) is { } idle)
        {
            throw new CommandException($"No pipeline's id fits {idle}.");
        }

        return
        [
            .. from entry in all.OrderBy(entry => entry.Key, StringComparer.Ordinal)
            where patterns.Count == 0 || patterns.Any(pattern => Wildcard.Matches(pattern, entry.Key))
            let form = new PipelineDefinition((MapValue)entry.Value)
            select new ClusterPipeline(StoredForm.Open(entry.Key, form), form, patterns.Contains(entry.Key)),
        ];
    }

    /// <returns>Null if the cluster has stored it; else why the definition is refused.</returns>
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
    /// The same, but the cluster only checks the definition. It stores nothing and runs none of its steps.
    /// </summary>
    public async Task<string?> TryAsync(PipelineDefinition definition)
    {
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
            _ => throw new CommandException($"Could not go on: {ClusterAccess.Explain(answer, privilege)}."),
        };
}
