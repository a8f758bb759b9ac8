using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Feeds;

/// <summary>Takes a feed to its index. No more of it is in memory than the bulks that are under way.</summary>
internal sealed class FeedRun(ProxyCalls proxy, FeedJob job)
{
    private const int BulksAtOnce = 2; // One travels while the other is made.
    private const int MaxBulkBytes = 1 << 20;
    private const int MaxBulkRecords = 2000;

    private CommandException? _stuck;

    /// <summary>Null until the feed has been opened.</summary>
    public FeedReport? Report { get; private set; }

    /// <exception cref="CommandException">It could not go on. The report holds what was done.</exception>
    public Task RunAsync(CancellationToken cancellation) => ProgressBar.ShowAsync(async bar =>
    {
        using var feed = FeedFile.Open(job.Path, job.Encoding);
        var report = Report = new FeedReport(bar, toError: job.DryRun);
        var bulks = Divide(feed, report, bar, cancellation);
        if (job.DryRun) Print(bulks, report, bar);
        else await SendAsync(bulks, new FeedIndex(proxy, job.Index, report), cancellation);
        if (_stuck is not null) throw _stuck;
    });

    private static async Task SendAsync(IEnumerable<List<FeedDocument>> bulks, FeedIndex index, CancellationToken cancellation)
    {
        await index.CheckAsync(cancellation);
        await Parallel.ForEachAsync(
            bulks,
            new ParallelOptions { MaxDegreeOfParallelism = BulksAtOnce, CancellationToken = cancellation },
            async (bulk, token) => await index.SendAsync(bulk, token));
        await index.RefreshAsync(cancellation);
    }

    private static void Print(IEnumerable<List<FeedDocument>> bulks, FeedReport report, ProgressBar bar)
    {
        foreach (var document in bulks.SelectMany(bulk => bulk))
        {
            foreach (var line in Encoding.UTF8.GetString(document.Lines).TrimEnd('\n').Split('\n')) bar.Print(line);
            report.AddIndexed();
        }
    }

    // A feed that breaks off ends the bulks and not the run, so that what came before is still sent.
    private IEnumerable<List<FeedDocument>> Divide(FeedFile feed, FeedReport report, ProgressBar bar, CancellationToken cancellation)
    {
        using var seen = UntilStuck(() => new SeenIds());
        if (seen is null) yield break;
        var cutter = new RecordCutter(feed.Text, job.Records, job.Limits);
        var maker = new DocumentMaker(job, feed.EncodingName, seen, report);
        var (bulk, bytes) = (new List<FeedDocument>(), 0L);
        while (_stuck is null && UntilStuck(cutter.Next) is { } record)
        {
            cancellation.ThrowIfCancellationRequested();
            if (record.Place.Number % 100 == 1) bar.Show(feed.Share, $"{record.Place.Number} records, {report.Failed} failed");
            if (UntilStuck(() => maker.Make(record)) is not { } document) continue;
            bulk.Add(document);
            bytes += document.Lines.Length;
            if (bytes < MaxBulkBytes && bulk.Count < MaxBulkRecords) continue;
            yield return bulk;
            (bulk, bytes) = ([], 0);
        }

        if (bulk.Count > 0) yield return bulk;
    }

    private T? UntilStuck<T>(Func<T?> step)
        where T : class
    {
        try
        {
            return step();
        }
        catch (Exception fault) when (fault is CommandException || IDisk.IsFault(fault))
        {
            _stuck = fault as CommandException ?? new($"The ids cannot be kept in the temp folder {Path.GetTempPath()}: {fault.Message}");
            return null;
        }
    }
}
