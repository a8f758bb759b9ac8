using System.Diagnostics;

namespace IngestProxy.Cluster;

/// <summary>
/// Lets concurrent requests share a look-up, but only one that started after they arrived, so that none acts on a state
/// older than itself. For each key, at most one look-up is under way and one is waiting.
/// </summary>
internal sealed class SharedLookup<TKey, TResult>
    where TKey : notnull
{
    private readonly Dictionary<TKey, PendingLookup> _latest = [];

    /// <param name="key">Everything that the answer depends on, the credentials too.</param>
    /// <param name="arrivedAt">A <see cref="Stopwatch"/> timestamp.</param>
    /// <param name="lookUp">May outlive the request that passed it.</param>
    public Task<TResult> GetAsync(TKey key, long arrivedAt, Func<Task<TResult>> lookUp)
    {
        PendingLookup? earlier;
        var flight = new PendingLookup();
        lock (_latest)
        {
            if (_latest.TryGetValue(key, out earlier) && earlier.StartedAt > arrivedAt)
            {
                return earlier.Result.Task;
            }

            _latest[key] = flight;
        }

        _ = FlyAsync(key, flight, earlier, lookUp);
        return flight.Result.Task;
    }

    private async Task FlyAsync(TKey key, PendingLookup flight, PendingLookup? earlier, Func<Task<TResult>> lookUp)
    {
        if (earlier is not null)
        {
            await ((Task)earlier.Result.Task).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (_latest)
        {
            flight.StartedAt = Stopwatch.GetTimestamp();
        }

        var answer = RunAsync(lookUp);
        await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_latest)
        {
            if (_latest[key] == flight)
            {
                _latest.Remove(key);
            }
        }

        flight.Result.SetFromTask(answer);

        static async Task<TResult> RunAsync(Func<Task<TResult>> lookUp) => await lookUp();
    }

    private sealed class PendingLookup
    {
        public long StartedAt { get; set; } = long.MaxValue;

        public TaskCompletionSource<TResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
