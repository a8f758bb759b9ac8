using IngestProxy.Cluster;
using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>
/// Names what is particular to this kind and version of cluster. docs/clusters.md explains each point.
/// </summary>
internal sealed class EngineCheck(ClusterAccess cluster, CheckReport report)
{
    private static readonly Version OldestElasticsearch = new(7, 17),
        OldestOpenSearch = new(2, 19);

    public async Task CheckAsync()
    {
        var engine = cluster.Engine.Current;
        if (engine.Kind == EngineKind.Unknown)
        {
            return;
        }

        report.Heading($"This cluster: {engine}");
        var oldest = engine.IsElastic ? OldestElasticsearch : OldestOpenSearch;
        if (engine.Kind != EngineKind.Serverless && engine.Version is { } version && version < oldest)
        {
            report.Warn($"this version is not supported; the oldest supported version is {oldest}");
        }

        foreach (var note in NotesOn(engine))
        {
            report.Line(note);
        }

        if (engine.MayHaveFailureStores)
        {
            await CheckFailureStoresAsync();
        }
    }

    private IEnumerable<string> NotesOn(Engine engine)
    {
        if (engine.Kind == EngineKind.Serverless)
        {
            yield return "the cluster has no _nodes and no _cat/plugins API, "
                + "so an application that looks for the attachment plugin will not find it";
        }

        if (engine.MayHideVectors)
        {
            yield return "an update that brings a file keeps the document's vectors, "
                + "and has its semantic_text fields embedded again";
        }

        if (engine is { Kind: EngineKind.Elasticsearch, Version.Major: < 9 })
        {
            yield return "the cluster refuses version 9 of Elastic's clients, "
                + "and so also the .NET package IngestProxy.Client";
        }

        if (engine.IsElastic)
        {
            yield break;
        }

        if (!cluster.Settings.Upstream.AdaptElasticClients)
        {
            yield return "to use Elastic's official clients with this cluster, set Upstream:AdaptElasticClients=true";
        }

        if (cluster.Settings.Credentials.Authorization is not null)
        {
            yield return "the cluster sees the failed logins of all callers as coming from the proxy's address; "
                + "if it limits failed logins by address, add the proxy's to ignore_hosts";
        }
    }

    private async Task CheckFailureStoresAsync()
    {
        using var answer = await cluster.GetAsync(
            "/_data_stream?filter_path=data_streams.name,data_streams.failure_store.enabled"
        );
        var names = (answer.Json?["data_streams"] as ListValue ?? [])
            .OfType<MapValue>()
            .Where(stream => stream.Find("failure_store", "enabled") == BoolValue.True)
            .Select(stream => stream["name"]?.AsText())
            .OfType<string>()
            .ToList();

        var planner = new Planner(cluster.View());
        foreach (var name in names)
        {
            if (await planner.PlanAsync(new Destination(name, Pipeline: null)) is not { NeedsProxy: true })
            {
                continue;
            }

            report.Warn(
                $"the data stream {name} has a failure store, which hides refusals: if a write bypasses the proxy "
                    + "and its file is refused, the sender gets 201 and the document goes to the failure store"
            );
        }

        if (names.Count == 0)
        {
            return;
        }

        report.Line(
            $"found {Plural.Of(names.Count, "data stream")} with a failure store; "
                + "a failure store also takes the documents that a pipeline named in the request refuses"
        );
    }
}
