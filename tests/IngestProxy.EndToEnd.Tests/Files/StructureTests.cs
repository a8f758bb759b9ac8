using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

/// <summary><c>markdown</c> and <c>passages</c>, on their way into an index.</summary>
public sealed class StructureTests(TestBed bed) : EngineTest(bed)
{
    private const string First = "High water reaches the steps of the old lighthouse at noon.";
    private const string Second = "Boats should wait for the ebb.",
        Third = "The ferry leaves at nine.";

    [Fact]
    public async Task A_step_sets_the_length_and_the_overlap_of_its_passages()
    {
        await StoreAsync(Step(""","passage_chars":100,"passage_overlap":40"""));

        (await WriteAsync(WithFile($"<html><h1>Tides</h1><p>{First} {Second} {Third}</p>"))).Expect(201);

        await AssertStoredAsync(
            $$$"""
            {"attachment":{"truncated":false,"markdown":"# Tides\n\n{{{First}}} {{{Second}}} {{{Third}}}","passages":[
              {"text":"# Tides\n\n{{{First}}} {{{Second}}}","headings":["Tides"]},
              {"text":"{{{Second}}}\n\n{{{Third}}}","headings":["Tides"]}]}}
            """
        );
    }

    [Fact]
    public async Task A_rule_adds_them_to_a_step_that_does_not_ask()
    {
        await using var proxy = await TestBed.StartProxyAsync(
            Engine.Url,
            "--Rules:0:Pipeline=*",
            "--Rules:0:Properties:0=markdown",
            "--Rules:0:Properties:1=passages"
        );
        await StoreAsync(Extract, through: proxy.Api);

        (await WriteAsync(WithFile(Samples.Pdf("Ebb.")), through: proxy.Api)).Expect(201);

        await AssertStoredAsync(
            """{"attachment":{"content":"Ebb.","markdown":"Ebb.","passages":[{"text":"Ebb.","page":1,"page_end":1}]}}"""
        );
    }

    [Fact]
    public async Task No_text_heading_or_name_makes_a_date_of_a_field()
    {
        await StoreAsync(Step());

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile("2024-05-01"),
            Action("index", 2),
            WithFile(Samples.Zip(("2024-05-02", [.. "Ebb"u8]))),
            Action("index", 3),
            WithFile(Samples.Zip(("a.html", [.. "<html><h1>Tides</h1>Flood"u8])))
        );

        Assert.True(answer.Statuses.All(item => item.Status == 201), answer.Body);
        var fields = (await Engine.GetAsync($"/{Name}/_field_caps?fields=attachment.*"))["fields"]!.AsObject();
        Assert.Contains("attachment.passages.file", fields.Select(field => field.Key));
        Assert.DoesNotContain(fields, field => field.Value!["date"] is not null);
    }

    [Fact]
    public async Task A_file_of_countless_sections_stays_within_the_limit_on_nested_objects_and_says_that_it_was_cut()
    {
        await StoreAsync(Step(""","indexed_chars":-1"""));
        (
            await Engine.PutAsync(
                $"/{Name}",
                """{"mappings":{"properties":{"attachment":{"properties":{"passages":{"type":"nested"}}}}}}"""
            )
        ).Expect(200);

        (await WriteAsync(WithFile("<html>" + string.Concat(Enumerable.Repeat("<h1>a</h1>b", 10_001))))).Expect(201);

        var stored = await Engine.GetAsync($"/{Name}/_source/1");
        Assert.Equal(
            (8000, true),
            (stored["attachment.passages"]!.AsArray().Count, (bool)stored["attachment.truncated"]!)
        );
    }

    [Theory]
    [InlineData(""","passage_chars":99""", "[passage_chars] illegal value [99]. must be 100 or higher.")]
    [InlineData(""","passage_overlap":-1""", "[passage_overlap] illegal value [-1]")]
    [InlineData(""","passage_chars":200,"passage_overlap":200""", "less than a passage's 200 characters")]
    public async Task A_wrong_option_is_refused_when_the_pipeline_is_stored(string options, string reason)
    {
        var answer = (await Proxy.PutAsync($"/_ingest/pipeline/{Name}", Pipeline(Step(options)))).Expect(400);

        Assert.Contains(reason, answer.Text("error.reason"), StringComparison.Ordinal);
    }

    private static string Step(string options = "") =>
        $$$"""{"attachment":{"field":"data","remove_binary":true,"properties":["markdown","passages","truncated"]{{{options}}}}}""";
}
