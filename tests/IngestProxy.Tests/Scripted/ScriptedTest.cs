using IngestProxy.Cluster;
using Microsoft.Extensions.DependencyInjection;

namespace IngestProxy.Tests.Scripted;

/// <summary>
/// A proxy in front of a scripted cluster, which holds the pipeline <c>p</c> with an <c>xml</c> step.
/// </summary>
public abstract class ScriptedTest(EngineProfile? profile = null) : IAsyncLifetime
{
    /// <summary>A document for that pipeline, and the text that the cluster gets for it.</summary>
    protected const string WithXml = "{'x':'<a>text</a>'}",
        Parsed = """{"x":{"a":"text"}}""";

    private readonly List<ScriptedProxy> _proxies = [];

    private protected ScriptedCluster Cluster { get; } = new() { Profile = profile ?? EngineProfile.OpenSearch };

    private protected ScriptedProxy Proxy { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Proxy = StartProxy();
        await StoreAsync("p", "{'xml':{'field':'x','ignore_missing':true}}");
    }

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        foreach (var proxy in _proxies)
        {
            await proxy.DisposeAsync();
        }
    }

    protected static string Action(string action, object id, string parameters = "") =>
        $"{{'{action}':{{'_id':'{id}'{(parameters.Length > 0 ? "," : "")}{parameters}}}}}";

    /// <summary>Index actions with the ids from 0, each with this source.</summary>
    protected static IEnumerable<string> Lines(int count, string source) =>
        Enumerable.Range(0, count).SelectMany(id => new[] { Action("index", id), source });

    protected async Task StoreAsync(string id, string steps)
    {
        var answer = await Proxy.SendAsync("PUT", $"/_ingest/pipeline/{id}", $"{{'processors':[{steps}]}}");
        Assert.True(answer.Status == 200, answer.Body);
        Cluster.ForgetCalls();
    }

    /// <summary>
    /// Has the proxy remember that the index <c>i</c> is plain, and then gives it the default pipeline.
    /// </summary>
    protected async Task MakePlanStaleAsync()
    {
        await Proxy.SendAsync("PUT", "/i/_doc/0", "{}");
        Cluster.DefaultPipelines["i"] = "p";
        Cluster.ForgetCalls();
    }

    /// <summary>Makes the cluster one of another kind, and starts a proxy that has checked it once.</summary>
    private protected async Task<ScriptedProxy> StartOnAsync(string profileName, params string[] settings)
    {
        Cluster.Profile = EngineProfile.Named(profileName);
        var proxy = StartProxy(settings);
        await proxy.Services.GetRequiredService<NodeChecks>().CheckAtStartAsync();
        Cluster.ForgetCalls();
        return proxy;
    }

    private protected ScriptedProxy StartProxy(params string[] settings)
    {
        _proxies.Add(new ScriptedProxy(Cluster, settings));
        return _proxies[^1];
    }
}
