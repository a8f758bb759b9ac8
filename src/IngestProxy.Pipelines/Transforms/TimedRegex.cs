using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>
/// A step's pattern. .NET fixes the timeout when it compiles a pattern, so a trial needs a copy of its own.
/// </summary>
/// <exception cref="FormatException">The pattern is not valid.</exception>
internal sealed class TimedRegex(JavaPattern pattern, TimeSpan timeout, bool whole)
{
    private readonly Regex _forTrials = pattern.ToRegex(Trial.ExpressionTime, whole);

    private Regex ForWorkers => field ??= pattern.ToRegex(timeout, whole);

    /// <summary>Returns the copy whose timeout suits the clock, or throws if the clock has run out.</summary>
    public Regex For(ExpressionClock clock)
    {
        clock.ThrowIfExpired();
        return clock.IsTrial ? _forTrials : ForWorkers;
    }
}
