using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>
/// Brings the index up to date with the folder, once. All that one run knows of another is in the index.
/// </summary>
internal sealed class FolderRun(FileIndex index, FolderJob job)
{
    private const int BulksAtOnce = 2; // One travels while the other is parsed.
    private const int DeletionsAtOnce = 1000;

    public FolderReport Report { get; } = new();

    private bool HasChoices => job.Choices != ReadingChoices.None || job.Pipeline is not null;

    /// <exception cref="CommandException">It could not go on. The report holds what was done.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        // The index is read first, so that a file which another run adds meanwhile is never taken for a missing one.
        var exists = await index.ExistsAsync(cancellation);
        var stored = exists ? await index.ListAsync(job.Folder, cancellation) : [];
        var scan = FolderScan.Of(IDisk.Local, job.Folder, job.Filter, cancellation);
        var pipeline = await FolderPipeline.PlanAsync(index, job, cancellation);
        var due = FindDue(scan, stored, pipeline.Reading);
        var missing = FindMissing(scan, stored);
        if (job.DryRun)
        {
            foreach (var path in due)
            {
                Report.Add(FileOutcome.Indexed, path, "");
            }

            foreach (var path in missing)
            {
                Report.Add(FileOutcome.Deleted, path, "");
            }

            return;
        }

        if (!exists || due.Count > 0)
        {
            await PrepareAsync(pipeline, exists, cancellation);
        }

        var sender = new FileSender(index, job, pipeline, Report);
        if (due.Count > 0)
        {
            await SendAsync(
                sender,
                [.. BulkPlan.Divide(due.Select(path => (path, scan.Files[path].Size)))],
                cancellation
            );
        }

        foreach (var paths in missing.Chunk(DeletionsAtOnce))
        {
            await sender.DeleteAsync(paths, cancellation);
        }

        if (due.Count + missing.Count == 0)
        {
            return;
        }

        // A bulk's answer does not say what a text lacks. Listing also refreshes, so a search right after the run finds
        // everything.
        var now = await index.ListAsync(job.Folder, cancellation);
        var failed = Report.Remarks.Where(remark => remark.Outcome == FileOutcome.Failed).Select(remark => remark.Path);
        foreach (var path in due.Except(failed).ToList())
        {
            if (now.TryGetValue(path, out var file))
            {
                Report.AddShortfalls(path, file, scan.Files[path].Size);
            }
        }
    }

    private async Task PrepareAsync(FolderPipeline pipeline, bool exists, CancellationToken cancellation)
    {
        await pipeline.StoreAsync(cancellation);
        var fields = pipeline.Reading.Fields;
        await (
            exists
                ? index.AddFieldsAsync(fields, isNeeded: HasChoices, cancellation)
                : index.CreateAsync(fields, cancellation)
        );
    }

    // A log gets a line for each bulk in place of the bar.
    private Task SendAsync(FileSender sender, List<BulkPlan> bulks, CancellationToken cancellation) =>
        StandardOutput.IsTerminal
            ? ProgressBar.ShowAsync(bar => SendAsync(sender, bulks, bar.Show, cancellation))
            : SendAsync(
                sender,
                bulks,
                (_, done) => (job.LogsProgress ? Console.Out : TextWriter.Null).WriteLine($"Sent {done}"),
                cancellation
            );

    private static Task SendAsync(
        FileSender sender,
        List<BulkPlan> bulks,
        Action<double?, string> show,
        CancellationToken cancellation
    )
    {
        var files = bulks.Sum(bulk => bulk.Paths.Count);
        var bytes = bulks.Sum(bulk => bulk.Bytes);
        var gate = new Lock();
        var doneFiles = 0;
        var doneBytes = 0L;
        var options = new ParallelOptions { MaxDegreeOfParallelism = BulksAtOnce, CancellationToken = cancellation };
        return Parallel.ForEachAsync(bulks, options, async (bulk, token) =>
        {
            await sender.SendAsync(bulk.Paths, token);
            lock (gate)
            {
                doneFiles = doneFiles + bulk.Paths.Count;
                doneBytes = doneBytes + bulk.Bytes;
                var share = Work(doneFiles, doneBytes) / Work(files, bytes);
                show(share, $"{doneFiles} of {files} files, {doneBytes / 1e6:F1} of {bytes / 1e6:F1} MB");
            }
        });
    }

    // A file costs something however small it is.
    private static double Work(int files, long bytes) => bytes + (files * 16_384.0);

    private List<string> FindDue(FolderScan scan, Dictionary<string, StoredFile> stored, Reading reading)
    {
        foreach (var (path, reason) in scan.Unreadable)
        {
            Report.Add(FileOutcome.Failed, path, reason);
        }

        foreach (var (path, kind) in scan.Skipped)
        {
            Report.Add(FileOutcome.Skipped, path, FolderWalk.WhySkipped(kind));
        }

        List<string> due = [];
        foreach (var (path, status) in scan.Files)
        {
            if (
                !stored.TryGetValue(path, out var known)
                || known.Stamp != job.StampOf(status.Stamp)
                || MayGiveMore(known, reading)
            )
            {
                due.Add(path);
            }
            else if (known.Error is not null)
            {
                Report.Add(FileOutcome.Failed, path, $"{known.Error} (Unchanged, so not sent again.)");
            }
            else
            {
                Report.Add(FileOutcome.Unchanged, path);
                Report.AddShortfalls(path, known, status.Size);
            }
        }

        return due;
    }

    // Though the file is unchanged: its failure is to be retried, the limit that cut it is raised, or it is read in
    // another way.
    private bool MayGiveMore(StoredFile known, Reading reading)
    {
        // Where a key may not add that field, an edited pipeline would otherwise have every file sent on every run.
        var canTellReadings = index.KeepsReadings() || HasChoices;
        if (job.Force || (canTellReadings && reading.MayAddTo(known, isOwnPipeline: job.Pipeline is null)))
        {
            return true;
        }

        // Earlier releases stored a bug in a parser as damage, in these words.
        var mayHaveMetBug = known.Error?.Contains("its structure is damaged (", StringComparison.Ordinal) == true;
        var isRetried = known.Error is not null && (job.RetryFailed || mayHaveMetBug);
        return isRetried
            || (known.CutAt >= 0 && known.CutAt < (job.IndexedChars < 0 ? int.MaxValue : job.IndexedChars));
    }

    private List<string> FindMissing(FolderScan scan, Dictionary<string, StoredFile> stored)
    {
        List<string> missing = job.DeleteMissing ? [.. stored.Keys.Where(scan.Lacks)] : [];
        if (missing.Count == 0 || !scan.IsEmpty)
        {
            return missing;
        }

        Report.Add(
            FileOutcome.Failed,
            ".",
            "The folder is empty, as when a drive is not mounted, so nothing is deleted."
        );
        return [];
    }
}
