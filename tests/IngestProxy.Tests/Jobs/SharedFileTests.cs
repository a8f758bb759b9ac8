using System.Buffers;
using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Input;
using IngestProxy.Jobs;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Jobs;

public sealed class SharedFileTests
{
    private const int FileLength = 6 << 20;

    [Fact]
    public async Task A_worker_reads_its_part_of_a_spooled_body_without_a_copy_in_the_temp_folder()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Goes through /proc.");
        var withoutTempFolder = WorkerCommand.FindProgram() with { TempFolder = "/no/such/folder" };
        await using var pool = new JobRunner(
            withoutTempFolder,
            new ExtractionOptions { Workers = 1 },
            NullLogger.Instance
        );
        using var spool = new Spool();
        var file = SpoolFileBetweenOtherBytes(spool);

        var result = await pool.ExtractAsync(file, new ExtractionRequest { MaxChars = -1 }, CancellationToken.None);

        Assert.Equal(new string('a', FileLength) + "\n", result.Text);
    }

    [Fact]
    public async Task A_worker_that_cannot_open_the_proxys_file_says_so_and_lives_on()
    {
        await using var pool = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        var job = new FileJob(Stream.Null, new ExtractionRequest(), pool.Options)
        {
            Shared = new("/no/such/file", 0, 1),
        };

        await Assert.ThrowsAsync<SharedFileException>(() => pool.RunAsync(job, CancellationToken.None));

        Assert.Equal(0, pool.Pool.Lost);
    }

    [Fact]
    public void Bytes_in_memory_are_not_shared() => Assert.Null(SharedFile.Locate(new MemoryReadStream(new byte[10])));

    private static MemoryReadStream SpoolFileBetweenOtherBytes(Spool spool)
    {
        spool.Write("before"u8);
        for (var written = 0; written < FileLength; written += 1024)
        {
            spool.Write(Enumerable.Repeat((byte)'a', 1024).ToArray());
        }

        spool.Write("after"u8);
        return new MemoryReadStream(spool.Complete().Slice("before".Length, FileLength));
    }
}
