using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Feeds;

/// <summary>
/// Counts the records of one run. It prints each bad one at once, so that it holds nothing however many there are.
/// </summary>
/// <param name="bar">Where the lines go.</param>
/// <param name="job">Names the feeds, and says whether standard output is taken by documents or JSON.</param>
internal sealed class FeedReport(ProgressBar bar, FeedJob job)
{
    private long _indexed;
    private long _failed;

    public long Indexed => Volatile.Read(ref _indexed);

    public long Failed => Volatile.Read(ref _failed);

    public void AddIndexed() => Interlocked.Increment(ref _indexed);

    public void AddFailed(RecordPlace place, string reason) =>
        AddFailed(place.Feed, $"line {place.Line} (record {place.Number}): {reason}");

    public void AddFailed(int feed, string reason)
    {
        Interlocked.Increment(ref _failed);
        bar.Print(
            $"failed: {(job.Paths.Count > 1 ? $"{job.Paths[feed]}: " : "")}{reason}",
            toError: job.DryRun || job.PrintsJson
        );
    }
}
