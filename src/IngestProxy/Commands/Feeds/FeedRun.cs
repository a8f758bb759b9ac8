using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Feeds;

/// <summary>
/// Takes feeds to their index, one after another. No more of them is in memory than the bulks under way.
/// </summary>
internal sealed class FeedRun(ProxyCalls proxy, FeedJob job)
{
    private const int BulksAtOnce = 2; // One travels while the other is made.
    private const int MaxBulkBytes = 1 << 20;
    private const int MaxBulkRecords = 2000;

    // Why the feed that is being read cannot be read on.
    private CommandException? _stuck;

    /// <summary>Null until the run has begun.</summary>
    public FeedReport? Report { get; private set; }

    /// <exception cref="CommandException">It could not go on. The report holds what was done.</exception>
    public Task RunAsync(CancellationToken cancellation) =>
        ProgressBar.ShowAsync(async bar =>
        {
            var report = Report = new FeedReport(bar, job);
            var bulks = Divide(ReadAll(report, bar, cancellation));
            if (job.DryRun)
            {
                Print(bulks, report, bar);
            }
            else
            {
                await SendAsync(bulks, new FeedIndex(proxy, job, report), cancellation);
            }

            if (_stuck is not null)
            {
                throw _stuck;
            }
        });

    private static async Task SendAsync(
        IEnumerable<List<FeedDocument>> bulks,
        FeedIndex index,
        CancellationToken cancellation
    )
    {
        await index.CheckAsync(cancellation);
        await Parallel.ForEachAsync(
            bulks,
            new ParallelOptions { MaxDegreeOfParallelism = BulksAtOnce, CancellationToken = cancellation },
            async (bulk, token) => await index.SendAsync(bulk, token)
        );
        await index.RefreshAsync(cancellation);
    }

    private static void Print(IEnumerable<List<FeedDocument>> bulks, FeedReport report, ProgressBar bar)
    {
        foreach (var document in bulks.SelectMany(bulk => bulk))
        {
            foreach (var line in Encoding.UTF8.GetString(document.Lines).TrimEnd('\n').Split('\n'))
            {
                bar.Print(line);
            }

            report.AddIndexed();
        }
    }

    private static IEnumerable<List<FeedDocument>> Divide(IEnumerable<FeedDocument> documents)
    {
        var bulk = new List<FeedDocument>();
        var bytes = 0L;
        foreach (var document in documents)
        {
            bulk.Add(document);
            bytes += document.Lines.Length;
            if (bytes < MaxBulkBytes && bulk.Count < MaxBulkRecords)
            {
                continue;
            }

            yield return bulk;
            bulk = [];
            bytes = 0;
        }

        if (bulk.Count > 0)
        {
            yield return bulk;
        }
    }

    // A feed that breaks off ends its documents and not the run, so that what came before is still sent.
    private IEnumerable<FeedDocument> ReadAll(FeedReport report, ProgressBar bar, CancellationToken cancellation)
    {
        using var seen = UntilStuck(() => new SeenIds());
        for (var feed = 0; seen is not null && feed < job.Paths.Count; feed++)
        {
            foreach (var document in Read(feed, seen, report, bar, cancellation))
            {
                yield return document;
            }

            if (_stuck is null || job.Paths.Count == 1)
            {
                continue;
            }

            report.AddFailed(feed, _stuck.Message);
            _stuck = null;
        }
    }

    private IEnumerable<FeedDocument> Read(
        int index,
        SeenIds seen,
        FeedReport report,
        ProgressBar bar,
        CancellationToken cancellation
    )
    {
        using var feed = UntilStuck(() => FeedFile.Open(job.Paths[index], job.Encoding));
        if (feed is null)
        {
            yield break;
        }

        var cutter = new RecordCutter(feed.Text, job.Records, job.Limits);
        var maker = new DocumentMaker(job, feed.EncodingName, seen, report);
        while (_stuck is null && UntilStuck(cutter.Next) is { } record)
        {
            cancellation.ThrowIfCancellationRequested();
            if (record.Place.Number % 100 == 1)
            {
                bar.Show((index + feed.Share) / job.Paths.Count, $"{report.Indexed} records, {report.Failed} failed");
            }

            var placed = record with { Place = record.Place with { Feed = index } };
            if (UntilStuck(() => maker.Make(placed)) is { } document)
            {
                yield return document;
            }
        }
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
            _stuck =
                fault as CommandException
                ?? new($"The ids cannot be kept in the temp folder {Path.GetTempPath()}: {fault.Message}");
            return null;
        }
    }
}
