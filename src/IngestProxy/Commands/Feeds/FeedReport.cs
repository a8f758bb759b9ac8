using IngestProxy.Commands.Feeds.Reading;
using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Feeds;

/// <summary>Counts the records of one run. It prints each bad one at once, so that it holds nothing however many there are.</summary>
/// <param name="bar">Where the lines go.</param>
/// <param name="toError">Set if standard output is taken by documents.</param>
internal sealed class FeedReport(ProgressBar bar, bool toError)
{
    private long _indexed;
    private long _failed;

    public long Indexed => Volatile.Read(ref _indexed);

    public long Failed => Volatile.Read(ref _failed);

    public void AddIndexed() => Interlocked.Increment(ref _indexed);

    public void AddFailed(RecordPlace place, string reason)
    {
        Interlocked.Increment(ref _failed);
        bar.Print($"failed: line {place.Line} (record {place.Number}): {reason}", toError);
    }
}
