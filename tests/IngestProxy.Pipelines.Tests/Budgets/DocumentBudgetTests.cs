using System.Text;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Budgets;

public sealed class DocumentBudgetTests
{
    private static readonly PipelineOptions SmallMemory = new() { MaxStepMemoryBytes = 4 << 20 };

    [Theory]
    [InlineData("{'foreach':{'field':'few','processor':{'set':{'field':'s','value':'{{s}}{{s}}'}}}}")]
    [InlineData("{'foreach':{'field':'few','processor':{'append':{'field':'few','copy_from':'few'}}}}")]
    [InlineData("{'foreach':{'field':'few','processor':{'set':{'field':'_ingest._value','copy_from':'file'}}}}")]
    [InlineData("{'foreach':{'field':'few','processor':{'trim':{'field':'file','target_field':'_ingest._value'}}}}")]
    [InlineData("{'set':{'field':'copy','value':'{{file}}'}}")]
    [InlineData("{'set':{'field':'{{dots}}','value':1}}")]
    [InlineData("{'append':{'field':'many','value':1}}")]
    [InlineData("{'drop':{'if':'ctx.many.size() > 1'}}")]
    [InlineData("{'gsub':{'field':'file','pattern':'A','replacement':'BB'}}")]
    [InlineData("{'attachment':{'field':'words','indexed_chars':-1}}")]
    public async Task Steps_that_need_too_much_memory_fail_their_document_and_name_the_setting(string steps)
    {
        var fault = await Assert.ThrowsAsync<IngestException>(() => Run.StepsAsync(steps, LargeSource(), SmallMemory));

        Assert.Equal((400, "illegal_argument_exception"), (fault.Status, fault.Type));
        Assert.Contains("Pipelines:MaxStepMemoryBytes", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{'trim':{'field':'file'}},{'set':{'if':'ctx.file.length() == 3000000','field':'seen','value':true}}")]
    [InlineData("{'convert':{'field':'words','type':'auto'}},{'set':{'field':'seen','value':true}}")]
    [InlineData("{'gsub':{'field':'file','pattern':'!','replacement':''}},{'set':{'field':'seen','value':true}}")]
    [InlineData("{'rename':{'field':'many','target_field':'moved'}},{'set':{'field':'seen','value':true}}")]
    [InlineData(
        """
            {"set":{"field":"seen","value":true,
              "if":"ctx.file.startsWith(' AA') && ctx.file.endsWith('A') == false && !ctx.file.contains('!')"}}
            """
    )]
    public async Task Steps_that_only_look_at_a_large_value_or_move_it_need_no_memory_for_it(string steps) =>
        Assert.Same(BoolValue.True, (await Run.StepsAsync(steps, LargeSource(), SmallMemory))["seen"]);

    [Theory]
    [InlineData(
        """
            {'foreach':{'field':'l','processor':{'foreach':{'field':'l','ignore_failure':true,'processor':
              {'foreach':{'field':'l','ignore_failure':true,'processor':
                {'remove':{'field':'none','ignore_failure':true}}}}}}}}
            """
    )]
    [InlineData("{'append':{'field':'unique','copy_from':'l','allow_duplicates':false}}")]
    public async Task Steps_that_would_take_minutes_end_at_their_limit_whatever_failures_they_ignore(string steps)
    {
        var options = new PipelineOptions
        {
            MaxStepTime = TimeSpan.FromMilliseconds(50),
            MaxStepMemoryBytes = long.MaxValue,
        };
        var source = Run.Json($"{{'l':[{string.Join(',', Enumerable.Range(0, 100_000))}]}}");

        var fault = await Assert.ThrowsAsync<IngestException>(() => Run.StepsAsync(steps, source, options));

        Assert.Contains("Pipelines:MaxStepTime", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_handler_can_take_over_from_a_step_that_was_refused_before_it_took_the_memory()
    {
        const string Steps = """
            {'set':{'field':'copy','value':'{{file}}',
              'on_failure':[{'set':{'field':'why','value':'{{_ingest.on_failure_message}}'}}]}}
            """;

        var result = await Run.StepsAsync(Steps, LargeSource(), SmallMemory);

        Assert.Contains("Pipelines:MaxStepMemoryBytes", result["why"]?.AsText(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Many_small_records_in_one_document_fit_because_the_later_ones_come_from_a_worker()
    {
        var record = $"<a>{string.Concat(Enumerable.Repeat("<b>1</b>", 500))}</a>";
        var source = new MapValue { ["l"] = new ListValue(Enumerable.Repeat<Value>(record, 100)) };

        await Run.StepsAsync(
            "{'foreach':{'field':'l','processor':{'xml':{'field':'_ingest._value'}}}}",
            source,
            SmallMemory
        );

        var results = ((ListValue)source["l"]!).Cast<MapValue>();
        Assert.All(results, result => Assert.Equal(500, ((ListValue)result.Find("a", "b")!).Count));
    }

    [Theory]
    [InlineData("{'append':{'field':'unique','value':'{{_ingest._value}}','allow_duplicates':false}}", 5000)]
    [InlineData("{'gsub':{'field':'_ingest._value','pattern':'item','replacement':'x'}}", 50_000)]
    public async Task An_ordinary_loop_over_a_long_list_fits_the_default_memory(string step, int items)
    {
        var options = new PipelineOptions { MaxStepTime = TimeSpan.FromHours(1) };
        var list = new ListValue(Enumerable.Range(0, items).Select(number => (Value)$"item{number}"));
        var loop = $"{{'foreach':{{'field':'l','processor':{step}}}}}";

        var result = await Run.StepsAsync(loop, new MapValue { ["l"] = list }, options);

        Assert.Equal(items, ((ListValue)(result["unique"] ?? result["l"]!)).Count);
    }

    [Fact]
    public async Task A_document_at_its_limit_does_not_spoil_a_pipeline_that_is_compiled_during_its_step()
    {
        var step = $"{{'xml':{{'field':'x','ignore_missing':true,'description':'{new string('d', 10_000)}'}}}}";
        var stored = await new Run.Cluster(("p", step)).FindPipelineAsync("p");
        var pipeline = new StepCompiler(SmallMemory).Compile(stored!);
        var spent = new DocumentBudget(Run.Context(SmallMemory).Limits);
        spent.Charge(SmallMemory.MaxStepMemoryBytes);

        using (spent.Measure())
        {
            Assert.Null(pipeline.FindProblem());
        }
    }

    private static MapValue LargeSource()
    {
        var words = Convert.ToBase64String(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("word ", 500_000))));
        return Run.Json(
            $$"""
            {"s":"ab","few":[{{Zeros(40)}}],"many":[{{Zeros(200_000)}}],"words":"{{words}}",
             "file":" {{new string('A', 3_000_000)}}\n",
             "dots":"{{string.Join('.', new string('a', 200_000).ToCharArray())}}"}
            """
        );

        static string Zeros(int count) => string.Join(',', new int[count]);
    }
}
