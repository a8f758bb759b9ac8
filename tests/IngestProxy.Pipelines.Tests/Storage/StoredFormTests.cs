using System.Text.Json.Nodes;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Storage;

public sealed class StoredFormTests
{
    private const string Local = "{'attachment':{'field':'file.data'}}";
    private const string QuotedLocal = """{"attachment":{"field":"file.data"}},""";
    private const string Other = "{'trim':{'field':'a'}}";
    private const string Loop =
        "{'foreach':{'field':'files','processor':{'attachment':{'field':'_ingest._value.data'}}}}";

    [Theory]
    [InlineData(Other + "," + Local + "," + Other, 2)]
    [InlineData(Local + "," + Other + ",{'remove':{'field':['x','file']}}," + Other, 3)]
    [InlineData(Local + ",{'remove':{'field':'file.data2'}}", 1)]
    [InlineData(Local + ",{'remove':{'keep':['attachment']}}", 2)]
    [InlineData(QuotedLocal + """{"script":"ctx.remove('file')"}""", 2)]
    [InlineData(QuotedLocal + """{"script":{"source":"ctx.remove('x'); ctx.file.remove('data')"}}""", 2)]
    [InlineData(QuotedLocal + """{"script":{"source":"ctx.remove('file.data')"}}""", 1)]
    [InlineData(QuotedLocal + """{"script":{"source":"ctx.remove('other')"}}""", 1)]
    [InlineData(Loop + ",{'foreach':{'field':'files','processor':{'remove':{'field':'_ingest._value.data'}}}}", 2)]
    [InlineData(Loop + ",{'foreach':{'field':'others','processor':{'remove':{'field':'_ingest._value.data'}}}}", 1)]
    [InlineData(
        "{'xml':{'field':'a','target_field':'_ingest.x'}},"
            + Other
            + ",{'set':{'field':'b','value':'{{_ingest.x.y}}'}},"
            + Other,
        3
    )]
    [InlineData(Local + ",{'set':{'field':'b','value':'{{_ingest.timestamp}}'}}", 1)]
    [InlineData("{'trim':{'field':'a','on_failure':[" + Local + "]}}," + Other, 1)]
    [InlineData("{'attachment':{'field':'a'},'trim':{'field':'a'}}", 1)]
    [InlineData(Other + ",{'pipeline':{'name':'outer'}},{'pipeline':{'name':'plain'}}", 2)]
    [InlineData("{'pipeline':{'name':'{{kind}}'}}," + Other, 1)]
    public async Task The_head_reaches_through_the_last_step_that_needs_the_proxy(string steps, int length)
    {
        var cluster = new Run.Cluster(
            ("outer", "{'pipeline':{'name':'inner'}}"),
            ("inner", "{'pipeline':{'name':'outer'}}," + Local),
            ("plain", Other)
        );

        var forms = await StoredFormPlanner.PlanAsync(Run.Pipeline(steps), cluster, fallback: true);

        Assert.Equal(length, StoredForm.Open("p", forms[0]).Split?.HeadLength);
    }

    [Fact]
    public async Task A_extraction_step_in_the_pipelines_handler_makes_it_all_head()
    {
        var original = new PipelineDefinition(Run.Json($"{{'processors':[{Other},{Other}],'on_failure':[{Local}]}}"));

        Assert.Equal(
            2,
            StoredForm
                .Open("p", (await StoredFormPlanner.PlanAsync(original, new Run.Cluster(), fallback: true))[0])
                .Split?.HeadLength
        );
    }

    [Theory]
    [InlineData("content", true)]
    [InlineData("page_texts", false)]
    [InlineData("mail", false)]
    [InlineData("embedded", false)]
    [InlineData("metadata", false)]
    [InlineData("markdown", false)]
    [InlineData("passages", false)]
    public async Task A_cluster_is_offered_the_real_step_only_with_properties_that_it_has(
        string property,
        bool isOffered
    )
    {
        var original = Run.Pipeline($"{{'attachment':{{'field':'data','properties':['{property}']}}}}");

        Assert.Equal(
            isOffered ? 2 : 1,
            (await StoredFormPlanner.PlanAsync(original, new Run.Cluster(), fallback: true)).Count
        );
    }

    [Fact]
    public async Task A_pipeline_without_an_extraction_step_is_left_alone() =>
        Assert.Empty(
            await StoredFormPlanner.PlanAsync(
                Run.Pipeline(Other + ",{'pipeline':{'name':'absent'}}"),
                new Run.Cluster(),
                fallback: true
            )
        );

    // Clusters hold these for good. The files are never regenerated: a change that fails here needs a new format.
    [Theory]
    [InlineData("fallback.json", 4)]
    [InlineData("stand-ins.json", 4)]
    [InlineData("portable.json", 4)]
    public void Format_1_opens_whole(string file, int headLength)
    {
        var opened = StoredForm.Open("p", Sample(file));

        Assert.Null(opened.Fault);
        Assert.Equal(headLength, opened.Split?.HeadLength);
        Assert.True(Sample("original.json").Body.SameAs(opened.Original.Body));
    }

    [Theory]
    [InlineData("fallback.json")]
    [InlineData("stand-ins.json")]
    [InlineData("portable.json")]
    public void Format_2_opens_whole(string file)
    {
        var opened = StoredForm.Open("p", Sample(file, "Format2"));

        Assert.Equal((null, 7), (opened.Fault, opened.Split?.HeadLength));
        Assert.True(Sample("original.json", "Format2").Body.SameAs(opened.Original.Body));
    }

    [Theory]
    [InlineData("Format1")]
    [InlineData("Format2")]
    public async Task A_pipeline_is_stored_byte_for_byte_as_its_samples_are(string format)
    {
        var original = Sample("original.json", format);

        var forms = await StoredFormPlanner.PlanAsync(original, new Run.Cluster(), fallback: true);

        string[] files = ["fallback.json", "stand-ins.json", "portable.json"];
        Assert.Equal(files.Select(file => Compact(Sample(file, format))), forms.Select(Compact));

        static string Compact(PipelineDefinition form) => JsonNode.Parse(form.Body.ToString())!.ToJsonString();
    }

    [Fact]
    public void A_head_with_terminate_that_is_held_in_format_1_still_opens()
    {
        var original = Run.Pipeline("{'terminate':{}}," + Local);

        var opened = StoredForm.Open(
            "p",
            StoredForm.Wrap(original, 2, StandInStyle.ExtractionSteps, StoredFormat.Plain)
        );

        Assert.Equal((null, 2), (opened.Fault, opened.Split?.HeadLength));
    }

    [Fact]
    public void A_form_that_has_the_removing_script_in_its_tail_keeps_its_split()
    {
        var original = Run.Pipeline(QuotedLocal + """{"script":{"source":"ctx.remove('file')"}}""");

        var opened = StoredForm.Open("p", StoredForm.Wrap(original, headLength: 1, StandInStyle.ExtractionSteps));

        Assert.Equal((null, 1), (opened.Fault, opened.Split?.HeadLength));
    }

    [Fact]
    public void A_later_format_is_refused_and_not_guessed_at()
    {
        var later = Sample("stand-ins.json")
            .Body.ToString()
            .Replace("\\\"format\\\":1", "\\\"format\\\":3", StringComparison.Ordinal);

        Assert.Contains(
            "stored by a newer ingest-proxy",
            StoredForm.Open("p", new PipelineDefinition(Run.Json(later))).Fault,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_tail_that_was_edited_on_the_cluster_is_the_one_that_is_shown()
    {
        var stored = StoredForm.Wrap(Run.Pipeline(Local), 1, StandInStyle.ExtractionSteps).Body;
        ((ListValue)stored["processors"]!).Add(Run.Json(Other));

        Run.AssertSame(
            $"{{'processors':[{Local},{Other}]}}",
            StoredForm.Open("p", new PipelineDefinition(stored)).Original.Body
        );
    }

    private static PipelineDefinition Sample(string name, string format = "Format1") =>
        new(JsonReader.ReadObject(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", format, name))));
}
