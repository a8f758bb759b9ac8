using System.Diagnostics;
using IngestProxy.Extraction;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>
/// The memory and time that the steps of one document use in the proxy's own process. Both are measured on the thread
/// that runs a step, so a new processor is covered without counting anything itself. Memory is all that was allocated,
/// even if it is garbage by now.
/// </summary>
internal sealed class DocumentBudget(StepLimits limits) : ValueLimit
{
    // The shared memory is told only of growth by at least this much, so that small documents take no lock.
    private const int MinReportedBytes = 32 << 10;

    // A document that uses no more than this never waits for memory between its steps.
    private const int MaxBytesWithoutWaiting = 256 << 10;

    // A document that uses no more than this is never refused in the middle of a step.
    private const int MaxBytesWithoutRefusal = 4 << 20;

    private static readonly long TicksBetweenPauses = Stopwatch.Frequency / 200; // 5 ms

    // The thread's counters as they stood when they were last added to a budget.
    [ThreadStatic]
    private static (long Allocated, long Timestamp) _lastCounted;

    private long _bytes;
    private long _ticks;
    private long _ticksAtPause;
    private LinkedListNode<long>? _sharedEntry;

    public long UsedBytes => _bytes;

    /// <summary>
    /// Whether the document has used so much memory that further XML trees should come from a worker, as compact bytes.
    /// </summary>
    public bool PrefersCompactResults => _bytes > limits.Options.MaxStepMemoryBytes / 8;

    public bool HasRoomForWorkerJob => limits.Memory.HasRoom(_sharedEntry, MemoryUse.WorkerJob);

    /// <summary>
    /// Counts what this thread does until the result is disposed of. No <c>await</c> may come between.
    /// </summary>
    public Measurement Measure() => SwitchTo(this);

    /// <summary>
    /// Suspends measuring, for work whose result many documents share. One document's limit must not make that work
    /// fail.
    /// </summary>
    public static Measurement StopMeasuring() => SwitchTo(null);

    /// <summary>Counts bytes that are not measured: a worker's result, or a value that is written once more.</summary>
    /// <exception cref="IngestException">The bytes do not fit the budget, and are not counted.</exception>
    public void Charge(long bytes)
    {
        ThrowIfPastLimits(bytes);
        Interlocked.Add(ref _bytes, bytes);
        ReportToSharedMemory(comingBytes: 0);
    }

    /// <summary>
    /// Checks the limits, and lets other documents go first where needed. Call it before each step and each round of a
    /// loop.
    /// </summary>
    /// <param name="source">The document's source, whose size decides whether the document waits for memory.</param>
    /// <param name="cancellation">Ends a wait.</param>
    /// <exception cref="IngestException">The budget is used up.</exception>
    /// <exception cref="QueueFullException">The shared memory stayed full for too long.</exception>
    public ValueTask TakeTurnAsync(MapValue source, CancellationToken cancellation)
    {
        ThrowIfPastLimits(comingBytes: 0);
        ReportToSharedMemory(comingBytes: 0);
        var mustPause = _ticks - _ticksAtPause > TicksBetweenPauses;
        var mustWait =
            !limits.Memory.HasRoom(_sharedEntry, MemoryUse.NextStep)
            && (_bytes > MaxBytesWithoutWaiting || ValueSize.Of(source) > MaxBytesWithoutWaiting);
        if (!mustPause && !mustWait)
        {
            return default;
        }

        return WaitForTurnAsync(isLarge: mustWait || _bytes > MaxBytesWithoutWaiting, cancellation);
    }

    /// <exception cref="QueueFullException">The shared memory stayed full for too long.</exception>
    public Task WaitForWorkerRoomAsync(CancellationToken cancellation) =>
        limits.Memory.WaitForRoomAsync(_sharedEntry, MemoryUse.WorkerJob, cancellation);

    /// <summary>
    /// Gives the shared memory back. It must be called once no step is running on the document any more.
    /// </summary>
    public void Release()
    {
        if (_sharedEntry is not null)
        {
            limits.Memory.Release(_sharedEntry);
        }

        _sharedEntry = null;
    }

    protected override void Admit(long comingBytes)
    {
        ThrowIfPastLimits(comingBytes);
        ReportToSharedMemory(comingBytes);
        if (_bytes + comingBytes > MaxBytesWithoutRefusal && !limits.Memory.HasRoom(_sharedEntry, MemoryUse.Growth))
        {
            throw new ExtractionUnavailableException(
                "The steps of other large documents have filled the proxy's memory for steps. Send this one again."
            );
        }
    }

    private static Measurement SwitchTo(DocumentBudget? budget)
    {
        var outer = Current as DocumentBudget;
        AddThreadUsageTo(outer);
        Current = budget;
        return new Measurement(outer);
    }

    // A step that awaits continues on another thread while the first thread is still ending its measurement. Both may
    // add at once, hence the interlocked operations.
    private static void AddThreadUsageTo(DocumentBudget? budget)
    {
        var now = (Allocated: GC.GetAllocatedBytesForCurrentThread(), Timestamp: Stopwatch.GetTimestamp());
        if (budget is not null)
        {
            Interlocked.Add(ref budget._bytes, now.Allocated - _lastCounted.Allocated);
            Interlocked.Add(ref budget._ticks, now.Timestamp - _lastCounted.Timestamp);
        }

        _lastCounted = now;
    }

    private static IngestException LimitExceeded(string use, string setting) =>
        IngestException.IllegalArgument(
            $"the steps {use} in the proxy for this document; raise {PipelineOptions.Section}:{setting} to allow more"
        );

    private void ThrowIfPastLimits(long comingBytes)
    {
        if (Current == this)
        {
            AddThreadUsageTo(this);
        }

        var options = limits.Options;
        if (_bytes + comingBytes > options.MaxStepMemoryBytes)
        {
            throw LimitExceeded(
                $"need more than {options.MaxStepMemoryBytes} bytes",
                nameof(options.MaxStepMemoryBytes)
            );
        }

        if (Stopwatch.GetElapsedTime(0, _ticks) > options.MaxStepTime)
        {
            throw LimitExceeded($"compute for more than {options.MaxStepTime:c}", nameof(options.MaxStepTime));
        }
    }

    private void ReportToSharedMemory(long comingBytes)
    {
        var held = _bytes + comingBytes;
        if (held - (_sharedEntry?.Value ?? 0) >= MinReportedBytes)
        {
            _sharedEntry = limits.Memory.Record(_sharedEntry, held);
        }
    }

    private async ValueTask WaitForTurnAsync(bool isLarge, CancellationToken cancellation)
    {
        // On a busy machine any document may seem slow once, so its first pause only gives up the thread.
        var worked = _ticks - _ticksAtPause;
        var isFirstPause = _ticksAtPause == 0;
        _ticksAtPause += worked;
        if (isFirstPause)
        {
            await Task.Yield();
        }
        else
        {
            await limits.Pacer.PauseAsync(worked, cancellation);
        }

        if (isLarge)
        {
            await limits.Memory.WaitForRoomAsync(_sharedEntry, MemoryUse.NextStep, cancellation);
        }
    }

    /// <summary>Ends a measurement, and resumes the one that it interrupted.</summary>
    internal readonly ref struct Measurement(DocumentBudget? outer)
    {
        public void Dispose()
        {
            AddThreadUsageTo(Current as DocumentBudget);
            Current = outer;
        }
    }
}
