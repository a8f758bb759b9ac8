using System.Diagnostics;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>Limits the time that one step's expressions spend on one document. It starts when it is made.</summary>
internal sealed class ExpressionClock(TimeSpan limit)
{
    private readonly long _start = Stopwatch.GetTimestamp();

    public IngestException Expired() => IngestException.IllegalArgument(
        $"the step's expressions took more than {limit:c} on this document; simplify them, or raise "
        + $"{PipelineOptions.Section}:{nameof(PipelineOptions.ExpressionTimeout)}");

    public void ThrowIfExpired()
    {
        if (Stopwatch.GetElapsedTime(_start) > limit) throw Expired();
    }
}
