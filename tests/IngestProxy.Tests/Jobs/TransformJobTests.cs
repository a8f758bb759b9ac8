using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Tests;
using IngestProxy.Pipelines.Values;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Jobs;

/// <summary>Steps in real worker processes.</summary>
public sealed class TransformJobTests
{
    private const string Flat = "{'xml':{'field':'x','layout':'flat'}}";
    private const string WithDoctype = "<!DOCTYPE a [<!ENTITY e 'v'>]><a>&e;</a>";

    [Fact]
    public async Task A_step_gives_the_same_document_and_the_same_error_in_a_worker_as_in_the_proxy()
    {
        const int Cases = 2000;
        await using var jobs = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        var worker = new Run.CountingWorker(new TransformWorker(jobs, new PipelineOptions()));
        var inWorker = Run.Context() with { Transforms = worker };
        while (inWorker.Workers.TryStartTrial())
        {
            inWorker.Workers.CountSlowTrial();
        }

        var generator = new StepGenerator(seed: 14);
        var inProxy = 0;
        var failures = 0;

        for (var count = 0; count < Cases; count++)
        {
            var (step, source) = generator.Next();
            var here = Run.Context();

            var expected = await DescribeAsync(step, source, here);

            Assert.Equal((step, source, expected), (step, source, await DescribeAsync(step, source, inWorker)));
            inProxy += ((Run.CountingWorker)here.Transforms).Calls == 0 ? 1 : 0;
            failures += expected.StartsWith("failed", StringComparison.Ordinal) ? 1 : 0;
        }

        Assert.InRange(inProxy, Cases / 2, Cases);
        Assert.InRange(worker.Calls, Cases * 9 / 10, Cases);
        Assert.InRange(failures, Cases / 20, Cases / 2);
    }

    [Theory]
    [InlineData("default attributes", "Extraction:MaxMemoryBytes")]
    [InlineData("content model", "Extraction:MaxMemoryBytes")]
    [InlineData("deep text", "Extraction:MaxResultBytes")]
    public async Task Xml_that_multiplies_fails_alone_and_names_the_setting(string kind, string setting)
    {
        var limits = new ExtractionOptions
        {
            Workers = 1,
            MaxMemoryBytes = 128 << 20,
            MaxResultBytes = 1 << 20,
        };
        await using var jobs = WorkerCommand.CreateRunner(limits, NullLogger.Instance);
        var options = new PipelineOptions { WorkerTimeout = TimeSpan.FromMinutes(10) };
        var context = Run.Context() with { Transforms = new TransformWorker(jobs, options) };
        var defaults = string.Concat(Enumerable.Range(0, 1000).Select(number => $" a{number} CDATA 'v'"));
        var (step, xml) = kind switch
        {
            "default attributes" => (Flat, $"<!DOCTYPE r [<!ATTLIST a{defaults}>]><r>{Repeat("<a/>", 5000)}</r>"),
            "content model" => (Flat, $"<!DOCTYPE r [<!ELEMENT r (a{Repeat(",a", 100_000)})>]><r/>"),
            _ => (
                "{'xml':{'field':'x','xpath':{'//a':'all'}}}",
                Repeat("<a>", 200) + Repeat("t", 20_000) + Repeat("</a>", 200)
            ),
        };

        var fault = await Assert.ThrowsAsync<IngestException>(() => RunAsync(step, xml, context));

        Assert.Equal((400, "illegal_argument_exception"), (fault.Status, fault.Type));
        Assert.Contains(setting, fault.Message);
        Assert.Equal("v", (await RunAsync(Flat, WithDoctype, context))["a#text"]?.AsText());
    }

    [Fact]
    public async Task A_step_that_outlasts_its_time_in_a_worker_fails_alone_and_names_the_setting()
    {
        await using var jobs = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        var options = new PipelineOptions
        {
            WorkerTimeout = TimeSpan.FromMilliseconds(200),
            ExpressionTimeout = TimeSpan.FromHours(1),
        };
        var context = Run.Context(options) with { Transforms = new TransformWorker(jobs, options) };
        const string Endless = """{"gsub":{"field":"x","pattern":"(a+)+b\\1","replacement":""}}""";

        var fault = await Assert.ThrowsAsync<IngestException>(() => RunAsync(Endless, Repeat("a", 60), context));

        Assert.Contains("Pipelines:WorkerTimeout", fault.Message);
        options.WorkerTimeout = TimeSpan.FromMinutes(1);
        Assert.Equal("v", (await RunAsync(Flat, WithDoctype, context))["a#text"]?.AsText());
    }

    [Fact]
    public async Task A_temp_folder_that_cannot_be_written_is_not_the_documents_fault()
    {
        var program = WorkerCommand.FindProgram() with { TempFolder = "/no/such/folder" };
        await using var jobs = new JobRunner(program, new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        var context = Run.Context() with { Transforms = new TransformWorker(jobs, new PipelineOptions()) };

        var fault = await Assert.ThrowsAsync<ExtractionUnavailableException>(() =>
            RunAsync(Flat, $"<a>{Repeat("t", 10 << 20)}</a>", context)
        );

        Assert.Contains("temp folder", fault.Message);
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static Task<MapValue> RunAsync(string step, string text, IngestContext context) =>
        Run.StepsAsync(step, new MapValue { ["x"] = text }, context);

    // All that a later step or a handler could see, in its order.
    private static async Task<string> DescribeAsync(string step, string source, IngestContext context)
    {
        var document = new IngestDocument(Run.Json(source), new MapValue());
        document.Ingest.Remove(IngestDocument.TimestampKey);
        var end = "done";
        try
        {
            await Run.Compile(step).RunAsync(document, context);
        }
        catch (IngestException failure)
        {
            end = $"failed with {failure.Status} {failure.ToError()}";
        }
        catch (NotSupportedException)
        {
            end = "delegated";
        }

        return $"{end} {document.Source} {document.Metadata} {document.Ingest}";
    }
}
