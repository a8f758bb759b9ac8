using System.Diagnostics.CodeAnalysis;

namespace IngestProxy.Workers.Pool;

/// <summary>Gives jobs their places at the workers, first come first served.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore has no handle, and jobs may come after shutdown.")]
internal sealed class JobQueue(int size, PoolOptions options)
{
    private readonly SemaphoreSlim _places = new(size);
    private int _present;

    /// <summary>How many jobs wait for a place.</summary>
    public int Waiting => Math.Max(0, Volatile.Read(ref _present) - size);

    /// <summary>How many places have no job.</summary>
    public int Free => Math.Max(0, size - Volatile.Read(ref _present));

    /// <summary>Takes a place, which <see cref="Leave"/> gives back.</summary>
    /// <exception cref="NoWorkerException">The queue is full, or the wait is too long.</exception>
    public async Task EnterAsync(CancellationToken cancellation)
    {
        var position = Interlocked.Increment(ref _present) - size;
        try
        {
            if (position > options.MaxQueuedJobs)
            {
                throw new NoWorkerException(
                    NoWorkerReason.QueueFull,
                    $"{options.MaxQueuedJobs} jobs are waiting for a worker."
                );
            }

            if (!await _places.WaitAsync(options.QueueTimeout, cancellation))
            {
                throw new NoWorkerException(
                    NoWorkerReason.QueueTimedOut,
                    $"No worker became free within {options.QueueTimeout}."
                );
            }
        }
        catch
        {
            Interlocked.Decrement(ref _present);
            throw;
        }
    }

    public void Leave()
    {
        Interlocked.Decrement(ref _present);
        _places.Release();
    }

    /// <summary>Waits until every job that has a place now has left it.</summary>
    public async Task DrainAsync()
    {
        for (var place = 0; place < size; place++)
        {
            await _places.WaitAsync();
        }

        _places.Release(size);
    }
}
