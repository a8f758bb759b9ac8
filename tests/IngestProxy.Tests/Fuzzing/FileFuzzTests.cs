using IngestProxy.Commands;
using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using Microsoft.Extensions.Logging.Abstractions;

namespace IngestProxy.Tests.Fuzzing;

public sealed class FileFuzzTests
{
    // Short passages are cut in more ways.
    private static readonly ExtractionRequest Everything = new()
    {
        Fields = FieldSet.Of(Enum.GetValues<Field>()),
        Passages = new PassageOptions(MaxChars: 150, Overlap: 60),
    };

    [Fact]
    public async Task No_damaged_file_meets_a_bug_crashes_a_worker_hangs_it_or_exhausts_its_memory()
    {
        // ./dev fuzz adds every file that the tests of the formats build, in a folder for each type.
        var kinds = Directory
            .GetFiles(Path.Combine(AppContext.BaseDirectory, "Samples"), "*", SearchOption.AllDirectories)
            .Concat(
                FuzzRun.Folder is { } folder
                    ? Directory.GetFiles(Path.Combine(folder, "samples"), "*", SearchOption.AllDirectories)
                    : []
            )
            .Order(StringComparer.Ordinal)
            .GroupBy(
                path => Path.GetExtension(path) is { Length: > 0 } extension ? extension : Path.GetDirectoryName(path),
                File.ReadAllBytes
            )
            .Select(kind => kind.ToArray())
            .ToArray();
        var options = new ExtractionOptions
        {
            Workers = 1,
            Timeout = TimeSpan.FromSeconds(FuzzRun.Folder is null ? 120 : 20),
        };
        await using var pool = WorkerCommand.CreateRunner(options, NullLogger.Instance);

        await FuzzRun.RunAsync(
            "file",
            rounds: 1000,
            share: 1,
            random => Mutator.Mutate(random.GetItems(random.GetItems(kinds, 1)[0], 1)[0], random),
            async file =>
            {
                try
                {
                    var result = await pool.ExtractAsync(new MemoryStream(file), Everything, CancellationToken.None);
                    Assert.True(result.BugStack is null, result.BugStack);
                    int[] lengths =
                    [
                        result.Text.Length,
                        result.Details.Pages.Sum(page => page.Content.Length),
                        result.Details.Embedded.Sum(inner => $"{inner.Name}{inner.Content}".Length),
                        result.Details.Properties.Sum(property => property.Name.Length + property.Value.Length),
                        result.Details.Markdown?.Length ?? 0,
                        (int)result.Details.Passages.Sum(passage => passage.Length()),
                    ];
                    Assert.All(result.Details.Passages, passage =>
                        Assert.InRange(passage.Text.Length, 1, Everything.Passages.MaxChars)
                    );
                    Assert.InRange(lengths.Max(), 0, ExtractionRequest.DefaultMaxChars);
                }
                catch (ExtractionException fault)
                {
                    Assert.True(fault.BugStack is null, fault.BugStack);
                    Assert.NotEqual(ExtractionFailure.Crashed, fault.Failure);
                    Assert.DoesNotMatch("Extraction:(Timeout|StallTimeout|MaxMemoryBytes)", fault.Message);
                }
            }
        );
    }

    [Theory]
    [InlineData("files.tar.xz")]
    [InlineData("files.tar.bz2")]
    [InlineData("plain.7z")]
    public async Task An_archive_that_is_cut_off_anywhere_does_not_hang_its_worker(string name)
    {
        await using var pool = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        var whole = File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Samples", "Archives", name));

        for (var length = 1; length < whole.Length; length++)
        {
            var fault = await Record.ExceptionAsync(() =>
                pool.ExtractAsync(new MemoryStream(whole[..length]), new ExtractionRequest(), CancellationToken.None)
            );

            Assert.True(
                fault is null or ExtractionException { Failure: ExtractionFailure.Unreadable },
                $"At {length}: {fault}"
            );
        }
    }

    [Fact]
    public async Task A_picture_whose_chunk_claims_two_gigabytes_is_still_a_picture()
    {
        await using var pool = WorkerCommand.CreateRunner(new ExtractionOptions { Workers = 1 }, NullLogger.Instance);
        byte[] png = [0x89, .. "PNG\r\n\x1A\n"u8, 0x7F, 0, 0, 0, .. "IHDR"u8, .. new byte[40]];

        var result = await pool.ExtractAsync(new MemoryStream(png), new ExtractionRequest(), CancellationToken.None);

        Assert.Equal("image/png", result.ContentType);
    }
}
