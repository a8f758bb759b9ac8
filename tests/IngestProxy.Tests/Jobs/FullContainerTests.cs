using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Tests;
using IngestProxy.Pipelines.Values;
using IngestProxy.Workers.Pool;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Jobs;

/// <summary>This process plays the proxy, in a container of a pretended size.</summary>
public sealed class FullContainerTests
{
    private const int Mebibyte = 1 << 20;
    private const string Endless = """{"gsub":{"field":"x","pattern":"(a+)+b\\1","replacement":""}}""";
    private const string Flat = "{'xml':{'field':'x','layout':'flat'}}";

    [Fact]
    public async Task A_large_job_that_other_work_has_left_no_room_may_be_sent_again()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux tells a process's memory with that of its children.");
        var otherWork = new byte[448 * Mebibyte];
        Array.Fill(otherWork, (byte)1);

        var fault = await RunLargeJobAsync(containerBytes: 512 * Mebibyte);

        Assert.Equal(NoWorkerReason.CrowdedOut, Assert.IsType<NoWorkerException>(fault).Reason);
        GC.KeepAlive(otherWork);
    }

    [Fact]
    public async Task A_job_that_the_container_could_never_hold_fails_for_good()
    {
        var fault = await RunLargeJobAsync(containerBytes: 64 * Mebibyte);

        Assert.Contains("because memory ran out", Assert.IsType<IngestException>(fault).Message);
    }

    // The worker holds a long text, and never gets past its start.
    private static async Task<Exception?> RunLargeJobAsync(long containerBytes)
    {
        var options = new PoolOptions(Size: 1, MaxMemoryBytes: 256 * Mebibyte) { Container = new(containerBytes) };
        await using var pool = new WorkerPool(WorkerCommand.FindProgram(), options, NullLogger.Instance);
        var patient = new PipelineOptions
        {
            ExpressionTimeout = TimeSpan.FromHours(1),
            MaxStepMemoryBytes = 1024 * Mebibyte,
        };
        var context = Run.Context(patient) with { Transforms = new PoolWorker(pool) };
        var text = new string('a', 60) + new string('c', 35_000_000);

        var fault = await Record.ExceptionAsync(() => Run.StepsAsync(Endless, new MapValue { ["x"] = text }, context));

        var next = await Run.StepsAsync(Flat, new MapValue { ["x"] = "<!DOCTYPE a []><a>v</a>" }, context);
        Assert.Equal("v", next["a#text"]?.AsText());
        return fault;
    }

    private sealed class PoolWorker(WorkerPool pool) : ITransformWorker
    {
        public Task<ReadOnlyMemory<byte>> RunAsync(
            TransformStep step,
            OutputBuffer input,
            CancellationToken cancellation
        )
        {
            var job = new TransformJob(
                step,
                new MemoryStream(input.ToArray()),
                new ExtractionOptions(),
                TimeSpan.FromMinutes(2)
            );
            return pool.RunAsync(job, cancellation);
        }
    }
}
