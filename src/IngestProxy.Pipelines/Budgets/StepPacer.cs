using System.Diagnostics;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>
/// Limits the documents with long-running steps to a few cores in all, so that threads stay free for other requests.
/// </summary>
internal sealed class StepPacer(int cores)
{
    private readonly Lock _lock = new();

    // The timestamp up to which the allowed cores have been used or promised.
    private long _bookedUntil;

    /// <summary>Gives up the thread, and waits until the work just done fits on the allowed cores.</summary>
    /// <param name="workedTicks">
    /// The time worked since the document's last pause, in <see cref="Stopwatch"/> ticks.
    /// </param>
    /// <param name="cancellation">Ends the wait.</param>
    public async Task PauseAsync(long workedTicks, CancellationToken cancellation)
    {
        var now = Stopwatch.GetTimestamp();
        TimeSpan wait;
        lock (_lock)
        {
            _bookedUntil = Math.Max(_bookedUntil, now - workedTicks) + (workedTicks / cores);
            wait = Stopwatch.GetElapsedTime(now, _bookedUntil);
        }

        if (wait >= TimeSpan.FromMilliseconds(1))
        {
            await Task.Delay(wait, cancellation);
        }
        else
        {
            await Task.Yield();
        }
    }
}
