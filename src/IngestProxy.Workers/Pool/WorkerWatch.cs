namespace IngestProxy.Workers.Pool;

/// <summary>Watches a worker for the length of one job, and kills it at a limit on time or memory.</summary>
internal sealed class WorkerWatch : IAsyncDisposable
{
    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(50);

    private readonly WorkerProcess _worker;
    private readonly JobLimits _limits;
    private readonly PoolOptions _pool;
    private readonly Timer _stall;
    private readonly Timer _total;
    private readonly Timer _memory;
    private readonly Lock _stopping = new();
    private volatile bool _hasGrown;
    private volatile int _workers = 1;
    private int _timesNearlyFull;
    private FailureCause? _exceededLimit;

    public WorkerWatch(WorkerProcess worker, JobLimits limits, PoolOptions pool)
    {
        _worker = worker;
        _limits = limits;
        _pool = pool;
        _stall = new Timer(_ => Stop(FailureCause.Stalled));
        _total = new Timer(_ => Stop(FailureCause.TimedOut));
        _memory = new Timer(_ => CheckMemory());
    }

    /// <summary>The limit at which the worker was killed, if it was.</summary>
    public FailureCause? ExceededLimit
    {
        get
        {
            lock (_stopping)
            {
                return _exceededLimit;
            }
        }
    }

    /// <summary>
    /// Whether the worker came so near its memory limit that what it still holds could fail the next job.
    /// </summary>
    public bool HasGrown => _hasGrown;

    /// <summary>Starts all clocks.</summary>
    public void Start()
    {
        _total.Change(_limits.Timeout, Timeout.InfiniteTimeSpan);
        _memory.Change(MemoryInterval, MemoryInterval);
        RestartStallClock();
    }

    /// <summary>
    /// Raises the limit on memory for a job that has borrowed idle workers. It is never lowered, since what the job has
    /// started goes on after the loan has ended.
    /// </summary>
    public void AllowMemoryOf(int workers) => _workers = Math.Max(_workers, workers);

    public void RestartStallClock() => _stall.Change(_limits.StallTimeout, Timeout.InfiniteTimeSpan);

    public void StopStallClock() => _stall.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public async ValueTask DisposeAsync()
    {
        // Disposing of a timer waits for its running callback, so no kill can hit the worker's next job.
        await _stall.DisposeAsync();
        await _total.DisposeAsync();
        await _memory.DisposeAsync();
    }

    private void CheckMemory()
    {
        var held = WorkerMemory.Of(_worker.Id);
        var limit = _pool.MaxMemoryBytes * _workers;
        _hasGrown = held > _pool.MaxMemoryBytes / 2;
        var isWorthStopping = held > _pool.MaxMemoryBytes / 4;
        if (held > limit)
        {
            Stop(FailureCause.OutOfMemory);
        }
        else if (isWorthStopping && _pool.Container is { IsNearlyFull: true } container)
        {
            MakeRoom(container, held);
        }
    }

    // Kubernetes ends the whole container at its limit, so one job must give way before that.
    private void MakeRoom(ContainerMemory container, long held)
    {
        // Much of what the proxy holds may be garbage, which nothing collects while it is idle.
        if (Interlocked.Increment(ref _timesNearlyFull) == 1)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            if (!container.IsNearlyFull)
            {
                return;
            }
        }

        var wouldFitAlone = held / _workers <= container.WorkersBytes;
        Stop(wouldFitAlone ? FailureCause.CrowdedOut : FailureCause.Killed);
    }

    private void Stop(FailureCause cause)
    {
        lock (_stopping)
        {
            _exceededLimit ??= cause;
        }

        _worker.Kill();
    }
}
