using System.Text;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>
/// Gives each test a name of its own for indices and pipelines, and removes all that starts with it afterwards.
/// </summary>
public abstract class EngineTest(TestBed bed) : IAsyncLifetime
{
    /// <summary>A step that leaves only the text of the file in <c>data</c>.</summary>
    protected const string Extract =
        """{"attachment":{"field":"data","properties":["content"],"remove_binary":true}}""";

    protected TestBed TestBed { get; } = bed;

    protected Api Proxy => TestBed.Proxy;

    protected Api Engine => TestBed.Engine;

    protected string Name { get; } = $"test-{Guid.NewGuid():N}";

    public ValueTask InitializeAsync() => default;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Engine.DeleteAsync($"/_data_stream/{Name}*");

        // Elasticsearch deletes no index by a wildcard.
        var indices = (await Engine.GetAsync($"/{Name}*/_alias")).Json.AsObject().Select(index => index.Key).ToList();
        if (indices.Count > 0)
        {
            await Engine.DeleteAsync($"/{string.Join(',', indices)}");
        }

        foreach (var kind in new[] { "_index_template", "_component_template", "_template", "_ingest/pipeline" })
        {
            await Engine.DeleteAsync($"/{kind}/{Name}*");
        }
    }

    /// <summary>A document with a file in <c>data</c>, and any further members.</summary>
    protected static string WithFile(byte[] file, string members = "") =>
        $$"""{"data":"{{Convert.ToBase64String(file)}}"{{(members.Length > 0 ? "," : "")}}{{members}}}""";

    protected static string WithFile(string text, string members = "") =>
        WithFile(Encoding.UTF8.GetBytes(text), members);

    protected static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    protected static string Action(string action, object id, string parameters = "") =>
        $$$"""{"{{{action}}}":{"_id":"{{{id}}}"{{{(parameters.Length > 0 ? "," : "")}}}{{{parameters}}}}}""";

    /// <summary>Stores a pipeline through the proxy, under <see cref="Name"/> and a suffix.</summary>
    protected async Task StoreAsync(string steps, string? onFailure = null, string suffix = "", Api? through = null) =>
        (await (through ?? Proxy).PutAsync($"/_ingest/pipeline/{Name}{suffix}", Pipeline(steps, onFailure))).Expect(
            200
        );

    protected static string Pipeline(string steps, string? onFailure = null) =>
        $$"""{"processors":[{{steps}}]{{(onFailure is null ? "" : $",\"on_failure\":[{onFailure}]")}}}""";

    /// <summary>Creates the index <see cref="Name"/> directly on the engine.</summary>
    protected async Task CreateIndexAsync(string? defaultPipeline, string? finalPipeline, string suffix = "") =>
        (
            await Engine.PutAsync(
                $"/{Name}{suffix}",
                $$$"""{"settings":{"default_pipeline":"{{{defaultPipeline ?? "_none"}}}","final_pipeline":"{{{finalPipeline ?? "_none"}}}"}}"""
            )
        ).Expect(200);

    /// <summary>Writes a document through the proxy and the pipeline, both named <see cref="Name"/>.</summary>
    protected Task<Answer> WriteAsync(string source, string id = "1", Api? through = null) =>
        (through ?? Proxy).PutAsync($"/{Name}/_doc/{id}?pipeline={Name}", source);

    /// <summary>What the engine itself holds.</summary>
    protected async Task AssertStoredAsync(string expected, string id = "1", string suffix = "") =>
        Answer.AssertJson(expected, (await Engine.GetAsync($"/{Name}{suffix}/_source/{id}")).Expect(200).Json);

    protected async Task AssertAbsentAsync(string id = "1") =>
        (await Engine.GetAsync($"/{Name}/_doc/{id}")).Expect(404);
}
