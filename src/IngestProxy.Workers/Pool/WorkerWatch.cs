namespace IngestProxy.Workers.Pool;

/// <summary>Watches a worker for the length of one job, and kills it at a limit on time or memory.</summary>
internal sealed class WorkerWatch : IAsyncDisposable
{
    private static readonly TimeSpan MemoryInterval = TimeSpan.FromMilliseconds(50);

    private readonly WorkerProcess _worker;
    private readonly JobLimits _limits;
    private readonly long _maxMemoryBytes;
    private readonly Timer _stall;
    private readonly Timer _total;
    private readonly Timer _memory;
    private readonly Lock _stopping = new();
    private volatile bool _hasGrown;
    private FailureCause? _overrun;

    public WorkerWatch(WorkerProcess worker, JobLimits limits, long maxMemoryBytes)
    {
        (_worker, _limits, _maxMemoryBytes) = (worker, limits, maxMemoryBytes);
        _stall = new Timer(_ => Stop(FailureCause.Stalled));
        _total = new Timer(_ => Stop(FailureCause.TimedOut));
        _memory = new Timer(_ => CheckMemory());
    }

    /// <summary>The limit at which the worker was killed, if it was.</summary>
    public FailureCause? Overrun
    {
        get
        {
            lock (_stopping) return _overrun;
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

    public void RestartStallClock() => _stall.Change(_limits.StallTimeout, Timeout.InfiniteTimeSpan);

    public void StopStallClock() => _stall.Change(Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);

    public async ValueTask DisposeAsync()
    {
        // These wait for a running callback, so no kill can hit the worker's next job.
        await _stall.DisposeAsync();
        await _total.DisposeAsync();
        await _memory.DisposeAsync();
    }

    private void CheckMemory()
    {
        var held = WorkerMemory.Of(_worker.Id);
        _hasGrown = held > _maxMemoryBytes / 2;
        if (held > _maxMemoryBytes) Stop(FailureCause.OutOfMemory);
    }

    private void Stop(FailureCause cause)
    {
        lock (_stopping) _overrun ??= cause;
        _worker.Kill();
    }
}
