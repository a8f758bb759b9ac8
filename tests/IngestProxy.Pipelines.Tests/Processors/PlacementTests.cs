using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

/// <summary>Which documents are worked on in the proxy's own process, and which in a worker.</summary>
public sealed class PlacementTests
{
    private const string Record = "<order id='7'><line n='1'>rope</line><line n='2'>tar</line></order>";

    public static TheoryData<string, string> CostlyDocuments =>
        new()
        {
            { "{'xml':{'field':'x'}}", $"<a>{Repeat("<b>text</b>", 3000)}</a>" },
            { "{'xml':{'field':'x','layout':'flat'}}", "<!DOCTYPE a [<!ATTLIST a d CDATA '1'>]><a/>" },
            {
                "{'xml':{'field':'x','layout':'flat'}}",
                $"<{Repeat("n", 2000)}>{Repeat("<b/>", 500)}</{Repeat("n", 2000)}>"
            },
            {
                "{'xml':{'field':'x','xpath':{'//a':'n'}}}",
                Repeat("<a>", 200) + Repeat("t", 5000) + Repeat("</a>", 200)
            },
            {
                "{'xml':{'field':'x','xpath':{'count(//a[@id = //ref])':'n'}}}",
                $"<r>{Repeat("<a id='1'/><ref>2</ref>", 300)}</r>"
            },
            { "{'gsub':{'field':'x','pattern':'a','replacement':'b'}}", Repeat("a", 300_000) },
            { "{'gsub':{'field':'x','pattern':'(?=(.*))','replacement':'$1'}}", "abc" },
            { $"{{'gsub':{{'field':'x','pattern':'z','replacement':'{Repeat("b", 1000)}'}}}}", Repeat("a", 10_000) },
        };

    [Theory]
    [InlineData("", Record)]
    [InlineData(",'layout':'flat'", Record)]
    [InlineData(",'ignore_doctype':true", $"<!DOCTYPE order [<!ENTITY e 'v'>]>{Record}")]
    [InlineData("", "<order>")]
    public async Task A_small_record_needs_no_worker(string options, string xml) =>
        Assert.Equal(0, await CountWorkerCallsAsync($"{{'xml':{{'field':'x','ignore_failure':true{options}}}}}", xml));

    [Theory]
    [InlineData("xml", "{'field':'x','xpath':{'/order/@id':'id','//line[@n=2]':'last','count(//line)':'n'}}")]
    [InlineData("xml", "{'field':'x','exclude':['.*@n']}")]
    [InlineData("gsub", "{'field':'x','pattern':'<(.)','replacement':'[$1'}")]
    public void Ordinary_expressions_on_a_small_record_stay_within_the_work_of_a_trial(string type, string options)
    {
        var config = new ProcessorConfig(new StepDefinition(type, Run.Json(options)));
        var transform = ProcessorCatalog.CreateTransform(config, new PipelineOptions());
        var trial = transform.PlanTrial(Record);

        // Whether it also stays within the trial's time depends on the machine.
        var fault = Xunit.Record.Exception(() => TransformOutcome.Of(transform, Record, trial));

        Assert.NotNull(trial);
        Assert.True(fault is null or TrialFailedException { TookTooLong: true }, $"{fault}");
    }

    [Theory]
    [MemberData(nameof(CostlyDocuments), DisableDiscoveryEnumeration = true)]
    public async Task A_document_that_is_large_or_may_multiply_goes_to_a_worker(string step, string text) =>
        Assert.Equal(1, await CountWorkerCallsAsync(step, text));

    [Fact]
    public async Task A_pattern_that_backtracks_without_end_is_left_to_a_worker_and_ends_at_its_limit()
    {
        var context = Run.Context(new PipelineOptions { ExpressionTimeout = TimeSpan.FromMilliseconds(50) });
        const string Step = """{"gsub":{"field":"x","pattern":"(a+)+b\\1","replacement":""}}""";

        var fault = await Assert.ThrowsAsync<IngestException>(() =>
            Run.StepsAsync(Step, new MapValue { ["x"] = Repeat("a", 60) }, context)
        );

        Assert.Contains("Pipelines:ExpressionTimeout", fault.Message, StringComparison.Ordinal);
        Assert.Equal(1, ((Run.CountingWorker)context.Transforms).Calls);
    }

    [Fact]
    public void A_request_whose_trials_keep_taking_too_long_gets_no_more_but_a_few_slow_ones_do_no_harm()
    {
        var slow = new WorkerQuota(workers: 1);
        var sound = new WorkerQuota(workers: 1);

        var slowTrials = 0;
        for (; slow.TryStartTrial(); slowTrials++)
        {
            slow.CountSlowTrial();
        }

        for (var trial = 1; trial <= 10_000; trial++)
        {
            Assert.True(sound.TryStartTrial());
            if (trial % 100 == 0)
            {
                sound.CountSlowTrial();
            }
        }

        Assert.Equal(5, slowTrials);
    }

    [Fact]
    public async Task A_workers_result_stays_bytes_until_a_step_looks_inside()
    {
        var source = new MapValue { ["x"] = $"<a>{Repeat("<b>text</b>", 5000)}</a>" };

        await Run.StepsAsync("{'xml':{'field':'x'}}", source);

        Assert.NotNull(((MapValue)source["x"]!).UnopenedJson);
        Assert.Equal(5000, ((ListValue)source.Find("x", "a", "b")!).Count);
    }

    [Theory]
    [InlineData("x.a.large", 1_000_000, 1_200_000)]
    [InlineData("x.a.small", 10_000, 100_000)]
    public async Task A_written_document_counts_the_memory_that_it_keeps_of_a_workers_result(
        string kept,
        int least,
        int most
    )
    {
        var xml = $"<a><large>{Repeat("t", 1_000_000)}</large><small>{Repeat("t", 10_000)}</small></a>";
        var steps = $"{{'xml':{{'field':'x'}}}},{{'remove':{{'keep':'{kept}'}}}}";
        using var output = new OutputBuffer();

        JsonWriter.Write(await Run.StepsAsync(steps, new MapValue { ["x"] = xml }), output);

        Assert.InRange(output.MemoryBytes, least, most);
    }

    [Fact]
    public async Task A_long_string_without_a_match_stays_the_value_that_it_was()
    {
        var text = new TextValue(Repeat("a", 300_000));
        var source = new MapValue { ["x"] = text };

        await Run.StepsAsync("{'gsub':{'field':'x','pattern':'b','replacement':''}}", source);

        Assert.Same(text, source["x"]);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static async Task<int> CountWorkerCallsAsync(string step, string text)
    {
        var context = Run.Context();
        await Run.StepsAsync(step, new MapValue { ["x"] = text }, context);
        return ((Run.CountingWorker)context.Transforms).Calls;
    }
}
