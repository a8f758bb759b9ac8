using System.Runtime.ExceptionServices;

namespace IngestProxy.Writes;

/// <summary>Counts tasks while they run. One caller adds them and waits for them.</summary>
internal sealed class RunningTasks
{
    private readonly Lock _lock = new();
    private TaskCompletionSource? _oneEnded;
    private ExceptionDispatchInfo? _fault;
    private int _count;

    public int Count => Volatile.Read(ref _count);

    public void Add(Task task)
    {
        Interlocked.Increment(ref _count);
        _ = WatchAsync(task);
    }

    public Task WhenFewerThanAsync(int count)
    {
        lock (_lock)
        {
            if (_count < count)
            {
                return Task.CompletedTask;
            }

            _oneEnded = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _oneEnded.Task;
        }
    }

    /// <summary>
    /// Waits until no task is running, and then throws the exception of the first task that failed, if any did.
    /// </summary>
    public async Task WhenAllAsync()
    {
        for (var count = Count; count > 0; count = Count)
        {
            await WhenFewerThanAsync(count);
        }

        _fault?.Throw();
    }

    private async Task WatchAsync(Task task)
    {
        await task.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
        {
            if (task.Exception?.InnerException is { } fault)
            {
                _fault ??= ExceptionDispatchInfo.Capture(fault);
            }

            Interlocked.Decrement(ref _count);
            _oneEnded?.SetResult();
            _oneEnded = null;
        }
    }
}
