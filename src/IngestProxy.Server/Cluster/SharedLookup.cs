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

    /// <param name="key">Everything that the answer depends on, including the credentials.</param>
    /// <param name="arrivedAt">When the request arrived, as a <see cref="Stopwatch"/> timestamp.</param>
    /// <param name="lookUp">Makes the look-up. It may outlive the request that passed it.</param>
    public Task<TResult> GetAsync(TKey key, long arrivedAt, Func<Task<TResult>> lookUp)
    {
        PendingLookup? earlier;
        var pending = new PendingLookup();
        lock (_latest)
        {
            if (_latest.TryGetValue(key, out earlier) && earlier.StartedAt > arrivedAt)
            {
                return earlier.Result.Task;
            }

            _latest[key] = pending;
        }

        _ = RunAfterEarlierAsync(key, pending, earlier, lookUp);
        return pending.Result.Task;
    }

    private async Task RunAfterEarlierAsync(
        TKey key,
        PendingLookup pending,
        PendingLookup? earlier,
        Func<Task<TResult>> lookUp
    )
    {
        if (earlier is not null)
        {
            await ((Task)earlier.Result.Task).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        lock (_latest)
        {
            pending.StartedAt = Stopwatch.GetTimestamp();
        }

        var answer = RunAsync(lookUp);
        await ((Task)answer).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_latest)
        {
            if (_latest[key] == pending)
            {
                _latest.Remove(key);
            }
        }

        pending.Result.SetFromTask(answer);

        // The wrapper turns an exception that lookUp throws at once into a failed task.
        static async Task<TResult> RunAsync(Func<Task<TResult>> lookUp) => await lookUp();
    }

    private sealed class PendingLookup
    {
        /// <summary>When the look-up started. One that is still waiting counts as later than every arrival.</summary>
        public long StartedAt { get; set; } = long.MaxValue;

        public TaskCompletionSource<TResult> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
