using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

/// <summary>Runs <c>check</c> and <c>pipelines</c> on one test's own pipelines.</summary>
public abstract class MovingTest(TestBed bed) : EngineTest(bed)
{
    /// <summary>Where the commands are pointed, if not at the engine.</summary>
    protected Uri? Url { get; set; }

    /// <summary>
    /// A step that calls the pipeline <c>-file</c>. It is local, and yet an engine without the processor can hold it.
    /// </summary>
    protected string CallFile => $$$"""{"pipeline":{"name":"{{{Name}}}-file"}}""";

    /// <summary>The output has "P" for the test's name, and single spaces.</summary>
    protected async Task<string> RunAsync(int status, string command, params string[] arguments)
    {
        var run = await ProxyProcess.RunAsync(
            new ProcessStartInfo(
                ProxyProcess.Program,
                [
                    .. command.Split(' '),
                    "--upstream",
                    $"{Url ?? Engine.Url}",
                    "--Pipelines:ClusterFallback=false",
                    .. arguments,
                ]
            )
        );
        Assert.True(run.Status == status, $"Expected {status}, got {run}");
        return string.Join(' ', run.Output.Replace(Name, "P").Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    protected static void AssertHas(string output, params string[] parts) =>
        Assert.All(parts, part =>
            Assert.True(output.Contains(part, StringComparison.Ordinal), $"There is no \"{part}\" in:\n{output}")
        );

    /// <summary>What the engine itself holds, less the time at which Elasticsearch was last given it.</summary>
    protected async Task<string> HeldAsync(string suffix = "") =>
        (await Engine.GetAsync($"/_ingest/pipeline/{Name}{suffix}?filter_path=-*.modified_date*")).Expect(200).Body;
}
