using System.Diagnostics;
using System.Text;
using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Jobs;
using IngestProxy.Workers.Frames;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Extraction;

public sealed class LongParseTests
{
    // Many pages that share one long content stream without text: many minutes of steady work, in little memory.
    private static readonly byte[] EndlessPdf = Encoding.ASCII.GetBytes(
        $"""
        %PDF-1.4
        1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
        2 0 obj <</Type/Pages/Count 50000/Kids[{string.Concat(Enumerable.Repeat("3 0 R ", 50_000))}]>> endobj
        3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R>> endobj
        4 0 obj <</Length 800000>> stream
        {string.Concat(Enumerable.Repeat("q Q ", 200_000))}
        endstream endobj
        trailer <</Root 1 0 R>>
        """
    );

    [Fact]
    public async Task A_file_that_makes_progress_outlives_the_stall_limit_and_ends_at_the_total_one()
    {
        var options = new ExtractionOptions
        {
            StallTimeout = TimeSpan.FromSeconds(3),
            Timeout = TimeSpan.FromSeconds(4),
        };
        await using var pool = WorkerCommand.CreateRunner(options, NullLogger.Instance);

        var fault = await Assert.ThrowsAsync<ExtractionException>(() =>
            pool.ExtractAsync(new MemoryStream(EndlessPdf), new ExtractionRequest(), CancellationToken.None)
        );

        Assert.Contains("Extraction:Timeout", fault.Message);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_worker_ends_when_the_proxys_ends_of_its_pipes_close(bool inMidParse)
    {
        using var worker = Process.Start(WorkerCommand.FindProgram().ToStartInfo(512 << 20))!;
        var input = worker.StandardInput.BaseStream;
        var output = worker.StandardOutput.BaseStream;
        if (inMidParse)
        {
            input.Write(new FileJob(Stream.Null, new ExtractionRequest(), new ExtractionOptions()).ToRequestFrame());
            input.Write(Frame.Encode(FrameKind.Data, body: EndlessPdf));
            input.Write(Frame.Encode(FrameKind.End));
            Assert.Equal(FrameKind.Accepted, Frame.ReadPrefix(output).Kind);
            Assert.Equal(FrameKind.Progress, Frame.ReadPrefix(output).Kind);
        }

        input.Dispose();
        output.Dispose();

        var ended = worker.WaitForExit(TimeSpan.FromSeconds(30));
        worker.Kill();
        Assert.True(ended);
    }
}
