using System.Diagnostics;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>
/// Keeps the documents whose steps compute for long to a few cores, so that threads stay free for other requests.
/// </summary>
internal sealed class StepPacer(int cores)
{
    private readonly Lock _lock = new();

    // The timestamp up to which those cores have been used or promised.
    private long _bookedUntil;

    /// <summary>Gives up the thread, and waits until the work just done fits those cores.</summary>
    /// <param name="workedTicks">Since the document's last pause, in the ticks of <see cref="Stopwatch"/>.</param>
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
