using System.Diagnostics;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Terminal;
using IngestProxy.Extraction;
using IngestProxy.Jobs;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// Has each file of a folder read by both sides, one after the other, so that neither slows the other down.
/// </summary>
internal sealed class CompareRun(CompareJob job, ExtractionService extraction, ClusterProcessor cluster)
{
    public Findings Findings { get; } = new(job);

    /// <exception cref="CommandException">It could not go on. The findings hold what was done.</exception>
    public Task RunAsync(CancellationToken cancellation) =>
        ProgressBar.ShowAsync(async bar =>
        {
            var entries = Choose(bar, cancellation);
            if (Findings.Found == 0)
            {
                throw new CommandException($"There is no file to compare in {job.Folder}.");
            }

            try
            {
                await extraction.Jobs.WarmUpAsync();
                await Parallel.ForEachAsync(
                    entries,
                    new ParallelOptions { MaxDegreeOfParallelism = job.Concurrency, CancellationToken = cancellation },
                    async (entry, token) =>
                    {
                        await NoteAsync(entry, token);
                        var done = Findings.Done;
                        var all = Findings.Chosen;
                        bar.Show((double)done / all, $"{done} of {all} files, {Findings.Weak.Count} lose words");
                    }
                );
            }
            catch (ExtractionUnavailableException fault)
            {
                cancellation.ThrowIfCancellationRequested();
                throw new CommandException(fault.Message);
            }
        });

    // Without a sample the folder is walked twice, to count and to read, since its names need not fit in memory.
    private IEnumerable<FolderEntry> Choose(ProgressBar bar, CancellationToken cancellation)
    {
        var walk = FolderWalk.Through(IDisk.Local, job.Folder, job.Filter, cancellation);
        if (job.Sample is { } size)
        {
            return Sample.Of(walk.Select(Count), size).Top;
        }

        foreach (var entry in walk)
        {
            Count(entry);
        }

        return walk;

        FolderEntry Count(FolderEntry entry)
        {
            if (++Findings.Found % 1000 == 0)
            {
                bar.Show(null, $"{Findings.Found} files found");
            }

            return entry;
        }
    }

    private async Task NoteAsync(FolderEntry entry, CancellationToken cancellation)
    {
        try
        {
            Findings.Add(await CompareAsync(entry, cancellation));
        }
        catch (Exception fault) when (fault is NotComparedException || IDisk.IsFault(fault))
        {
            Findings.Skip(entry.Path, fault.Message, fault is not NotComparedException { IsFault: false });
        }
        catch (CommandException fault)
        {
            // It may be what brought a node down.
            throw new CommandException($"{fault.Message} The last file was {entry.Path}.");
        }
    }

    private async Task<ComparedFile> CompareAsync(FolderEntry entry, CancellationToken cancellation)
    {
        if (entry.Fault is not null)
        {
            throw new NotComparedException(entry.Fault);
        }

        if (entry.Status.Kind != FileKind.File)
        {
            throw new NotComparedException(FolderWalk.WhySkipped(entry.Status.Kind), isFault: false);
        }

        using var file = new OpenFile(Path.Join(job.Folder, entry.Path));
        if (file.Status.Size > job.MaxMegabytes * 1_000_000L)
        {
            throw new NotComparedException(
                $"It has {file.Status.Size / 1e6:F1} MB. Raise --max-mb to compare it.",
                isFault: false
            );
        }

        // The side that reads first may wait for the disk, so that is ours.
        var ours = await ReadAsync(file, cancellation);
        var theirs = await cluster.ReadAsync(file, cancellation);
        if (file.HasChanged())
        {
            throw new NotComparedException("It changed while it was read.");
        }

        return ComparedFile.Of(entry.Path, theirs, ours);
    }

    private async Task<FileReading> ReadAsync(OpenFile file, CancellationToken cancellation)
    {
        await using var bytes = file.OpenStream();
        var start = Stopwatch.GetTimestamp();
        try
        {
            var result = await extraction.ExtractAsync(bytes, job.Request(), cancellation);
            return new FileReading(
                result.ContentType,
                result.Text,
                result.Truncated,
                null,
                Stopwatch.GetElapsedTime(start)
            );
        }
        catch (ExtractionException fault) when (fault.Failure is ExtractionFailure.Forbidden)
        {
            throw new NotComparedException(fault.Message, isFault: false);
        }
        catch (ExtractionException fault)
        {
            return FileReading.Failed(fault.Message, Stopwatch.GetElapsedTime(start));
        }
    }
}
