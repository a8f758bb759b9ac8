using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Mappings;

/// <summary>What the tests of the attachment mapping type share.</summary>
public abstract class MappingTest(TestBed bed) : EngineTest(bed)
{
    protected const string Cv = """{"properties":{"cv":{"type":"attachment"}}}""";

    protected static string File(string text) => $"\"{Base64(text)}\"";

    protected async Task CreateAsync(string mappings = Cv, string settings = "{}", string suffix = "") =>
        (await Proxy.PutAsync($"/{Name}{suffix}", $$"""{"settings":{{settings}},"mappings":{{mappings}}}""")).Expect(
            200
        );

    protected Task<Answer> IndexAsync(string source, string id = "1", Api? through = null) =>
        (through ?? Proxy).PutAsync($"/{Name}/_doc/{id}", source);

    protected async Task<Answer> SourceAsync(string id = "1") =>
        (await Engine.GetAsync($"/{Name}/_source/{id}")).Expect(200);

    protected async Task<Answer> SearchAsync(string body)
    {
        (await Engine.PostAsync($"/{Name}/_refresh", "")).Expect(200);
        return (await Proxy.PostAsync($"/{Name}/_search", body)).Expect(200);
    }

    protected async Task<IEnumerable<string?>> FindAsync(string field, string words) =>
        (await SearchAsync($$"""{"query":{"match":{"{{field}}":"{{words}}"} } }"""))["hits.hits"]!
            .AsArray()
            .Select(hit => (string?)hit!["_id"])
            .Order();
}
