using IngestProxy.Cluster;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Lookups;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Moving;

/// <summary>Makes each kind of call that the proxy makes on its own, none of which changes anything.</summary>
internal sealed class ConnectionCheck(ClusterAccess cluster, CheckReport report)
{
    /// <returns>Whether every node can be used.</returns>
    public async Task<bool> CheckNodesAsync()
    {
        report.Heading("Connection");
        HashSet<string> clusters = [];
        foreach (var node in cluster.Settings.Upstream.Nodes)
        {
            try
            {
                await cluster.RefuseAProxyAsync(node);
                if (await CheckNodeAsync(node) is { } uuid)
                {
                    clusters.Add(uuid);
                }
            }
            catch (Exception fault) when (fault is ProxyException or CommandException)
            {
                report.Fail(fault is CommandException ? fault.Message : $"{node}: {fault.Message}");
            }
        }

        if (clusters.Count > 1)
        {
            report.Fail("these nodes belong to different clusters; name only nodes of one cluster");
        }

        return report.Problems == 0;
    }

    /// <returns>
    /// The pipelines of each index that may be seen; null if the pipelines themselves may not be read.
    /// </returns>
    public async Task<Dictionary<string, IndexPipelines>?> CheckPrivilegesAsync()
    {
        report.Heading(
            cluster.Settings.Credentials.Authorization is null && !cluster.Settings.Aws.Signs
                ? "Privileges (no Upstream credentials are set)"
                : "Privileges of the Upstream credentials"
        );
        using var pipelines = await cluster.GetAsync("/_ingest/pipeline?filter_path=*.version");
        var mayRead = Judge(pipelines, "read_pipeline", "read pipelines");

        var nothing = """{"pipeline":{"processors":[]},"docs":[{"_source":{}}]}"""u8.ToArray();
        using var simulation = await cluster.SendAsync(
            HttpMethod.Post,
            "/_ingest/pipeline/_simulate",
            new MapValue(nothing)
        );
        Judge(simulation, "read_pipeline", "have the cluster run delegated steps");

        using var templates = await cluster.GetAsync("/_index_template?filter_path=index_templates.name");
        Judge(templates, "monitor", "read the templates of an index that does not exist yet");

        var indices = await CheckIndicesAsync();
        return mayRead ? indices : null;
    }

    private async Task<string?> CheckNodeAsync(string node)
    {
        using var answer = await cluster.GetAsync("/", node);
        cluster.Engine.LearnFromRoot(answer.Json);
        var hasNoRoot = answer.Status == StatusCodes.Status404NotFound && cluster.Settings.Aws.IsServerless;
        if (hasNoRoot || (answer.Status == StatusCodes.Status403Forbidden && !cluster.Settings.Aws.Signs))
        {
            report.Ok($"{node} accepts the credentials");
        }
        else if (Engine.FromRoot(answer.Json) is { } engine)
        {
            report.Ok($"{node} is {engine}, in the cluster {answer.Json?["cluster_name"]?.AsText()}");
        }
        else
        {
            report.Fail($"{node}: {ClusterAccess.Explain(answer, "monitor")}");
        }

        return answer.Json?["cluster_uuid"]?.AsText();
    }

    // A pattern leaves out the indices that the credentials may not see, without an error.
    private async Task<Dictionary<string, IndexPipelines>> CheckIndicesAsync()
    {
        const string Privilege = "view_index_metadata";
        using var answer = await cluster.GetAsync(
            "/*/_settings/index.*_pipeline,index.uuid?expand_wildcards=open,hidden"
        );
        Dictionary<string, IndexPipelines> indices = [];
        if (answer is { Status: 200, Json: { } settings })
        {
            foreach (var (index, layer) in settings)
            {
                indices[index] = IndexLookup.Layered([layer]);
            }
        }

        var seesNone = answer.Status == 200 && indices.Count == 0;
        if (seesNone)
        {
            report.Warn(
                $"no index is visible: either there is none yet, or the credentials lack the {Privilege} privilege"
            );
        }
        else
        {
            Judge(answer, Privilege, $"read the settings of {Plural.Of(indices.Count, "index", "indices")}");
        }

        return indices;
    }

    // 404 is how a cluster says that it has none of a kind.
    private bool Judge(ClusterResponse answer, string privilege, string purpose)
    {
        var isAllowed = answer is { Status: 200 or 404, Json: not null };
        if (isAllowed)
        {
            report.Ok($"can {purpose} ({privilege})");
        }
        else
        {
            report.Fail($"cannot {purpose}: {ClusterAccess.Explain(answer, privilege)}");
        }

        return isAllowed;
    }
}
