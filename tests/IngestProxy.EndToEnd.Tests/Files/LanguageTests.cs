using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

/// <summary>A text whose language is unsure gets none, unless a later step would miss it.</summary>
public sealed class LanguageTests(TestBed bed) : EngineTest(bed)
{
    private const string Read = """{"attachment":{"field":"data","properties":["language"],"remove_binary":true}}""";
    private const string Rename = """{"rename":{"field":"attachment.language","target_field":"lang"}}""";

    [Theory]
    [InlineData("tail", "Ahoy")]
    [InlineData("tail", "12345")]
    [InlineData("script", "Ahoy")]
    [InlineData("called", "Ahoy")]
    [InlineData("final", "Ahoy")]
    public async Task The_best_guess_is_written_where_a_later_step_names_it(string place, string text)
    {
        await StoreAsync(Rename, suffix: "-other");
        await StoreAsync(
            place switch
            {
                "tail" => $"{Read},{Rename}",
                "script" => Read + """,{"script":{"source":"ctx.lang = ctx.attachment['language'].toLowerCase()"}}""",
                "called" => $$$"""{{{Read}}},{"pipeline":{"name":"{{{Name}}}-other"}}""",
                _ => Read,
            }
        );
        await CreateIndexAsync(null, place == "final" ? $"{Name}-other" : null);

        (await WriteAsync(WithFile(text))).Expect(201);

        Assert.Matches("^[a-z]{2}$", (await Engine.GetAsync($"/{Name}/_source/1")).Text("lang"));
    }

    [Fact]
    public async Task A_simulation_shows_that_guess_too()
    {
        var body =
            $$"""{"pipeline":{{Pipeline($"{Read},{Rename}")}},"docs":[{"_source":{{WithFile("Schöne Grüße")}} }]}""";

        Assert.Equal(
            "de",
            (await Proxy.PostAsync("/_ingest/pipeline/_simulate", body)).Text("docs.0.doc._source.lang")
        );
    }

    [Fact]
    public async Task Otherwise_it_is_left_out()
    {
        await StoreAsync(
            $$$"""{"remove":{"field":"old.language"}},{{{Read}}},{"set":{"field":"language","value":"own"}}"""
        );

        (await WriteAsync(WithFile("Ahoy", """ "old":{"language":"x"} """))).Expect(201);

        await AssertStoredAsync("""{"old":{},"attachment":{},"language":"own"}""");
    }
}
