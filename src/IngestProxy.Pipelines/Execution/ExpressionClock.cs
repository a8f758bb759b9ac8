using System.Diagnostics;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>
/// Limits the time that one step's expressions spend on one document. The clock starts when it is made.
/// </summary>
/// <param name="limit">The setting <see cref="PipelineOptions.ExpressionTimeout"/>.</param>
/// <param name="trial">The tighter limits that apply in the proxy's own process; null in a worker.</param>
internal sealed class ExpressionClock(TimeSpan limit, Trial? trial = null)
{
    private const int UnitsBetweenReadings = 256;

    private readonly long _start = Stopwatch.GetTimestamp();
    private long _unitsSinceReading;

    public bool IsTrial => trial is not null;

    /// <summary>The exception for expressions that have run out of time.</summary>
    public Exception Expired() =>
        IsTrial
            ? new TrialFailedException(tookTooLong: true)
            : IngestException.IllegalArgument(
                $"the step's expressions took more than {limit:c} on this document; simplify them, or raise "
                    + $"{PipelineOptions.Section}:{nameof(PipelineOptions.ExpressionTimeout)}"
            );

    public void ThrowIfExpired()
    {
        var elapsed = Stopwatch.GetElapsedTime(_start);
        if (elapsed > limit || (IsTrial && elapsed > Trial.ExpressionTime))
        {
            throw Expired();
        }
    }

    /// <summary>Counts a small piece of work, and reads the clock only once enough pieces have added up.</summary>
    /// <param name="units">Characters that were made or read, or moves from one node to another.</param>
    public void Charge(int units)
    {
        trial?.Charge(units);
        _unitsSinceReading += units;
        if (_unitsSinceReading < UnitsBetweenReadings)
        {
            return;
        }

        _unitsSinceReading = 0;
        ThrowIfExpired();
    }
}
