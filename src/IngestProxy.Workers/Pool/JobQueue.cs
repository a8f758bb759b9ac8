using System.Diagnostics.CodeAnalysis;

namespace IngestProxy.Workers.Pool;

/// <summary>
/// Limits how many jobs run at once. Each running job holds a slot, and the others wait in order of arrival.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no handle, and jobs may come after shutdown.")]
internal sealed class JobQueue(int size, PoolOptions options)
{
    private readonly SemaphoreSlim _slots = new(size);
    private int _runningAndWaiting;

    /// <summary>How many jobs wait for a slot.</summary>
    public int Waiting => Math.Max(0, Volatile.Read(ref _runningAndWaiting) - size);

    /// <summary>How many slots have no job.</summary>
    public int Free => Math.Max(0, size - Volatile.Read(ref _runningAndWaiting));

    /// <summary>Takes a slot, which <see cref="Leave"/> gives back.</summary>
    /// <exception cref="NoWorkerException">The queue is full, or the wait is too long.</exception>
    public async Task EnterAsync(CancellationToken cancellation)
    {
        var position = Interlocked.Increment(ref _runningAndWaiting) - size;
        try
        {
            if (position > options.MaxQueuedJobs)
            {
                throw new NoWorkerException(
                    NoWorkerReason.QueueFull,
                    $"{options.MaxQueuedJobs} jobs are waiting for a worker."
                );
            }

            if (!await _slots.WaitAsync(options.QueueTimeout, cancellation))
            {
                throw new NoWorkerException(
                    NoWorkerReason.QueueTimedOut,
                    $"No worker became free within {options.QueueTimeout}."
                );
            }
        }
        catch
        {
            Interlocked.Decrement(ref _runningAndWaiting);
            throw;
        }
    }

    public void Leave()
    {
        Interlocked.Decrement(ref _runningAndWaiting);
        _slots.Release();
    }

    /// <summary>Waits until every job that holds a slot now has left it.</summary>
    public async Task DrainAsync()
    {
        for (var slot = 0; slot < size; slot++)
        {
            await _slots.WaitAsync();
        }

        _slots.Release(size);
    }
}
