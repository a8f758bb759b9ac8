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
    // The shared memory is told of a change only once it is this large, so that small documents take no lock.
    private const int ReportedBytes = 32 << 10;

    // A document below this never waits between its steps.
    private const int SmallBytes = 256 << 10;

    // A document below this is never refused in the middle of a step.
    private const int ModestBytes = 4 << 20;

    private static readonly long TicksBetweenPauses = Stopwatch.Frequency / 200;

    // The thread's counters as they stood when they were last added to a budget.
    [ThreadStatic]
    private static (long Allocated, long Timestamp) _counted;

    private long _bytes;
    private long _ticks;
    private long _ticksAtPause;
    private LinkedListNode<long>? _holding;

    public long UsedBytes => _bytes;

    /// <summary>Whether so much is used that further trees should come from a worker, as compact bytes.</summary>
    public bool HasUsedMuch => _bytes > limits.Options.MaxStepMemoryBytes / 8;

    public bool HasRoomForWorkerJob => limits.Memory.HasRoom(_holding, MemoryUse.WorkerJob);

    /// <summary>
    /// Counts what this thread does until the result is disposed of. No <c>await</c> may come between.
    /// </summary>
    public Measurement Measure() => SwitchTo(this);

    /// <summary>
    /// The opposite, for work whose result many documents share. One document's limit must not make that work fail.
    /// </summary>
    public static Measurement StopMeasuring() => SwitchTo(null);

    /// <summary>Counts bytes that are not measured: a worker's result, or a value that is written once more.</summary>
    /// <exception cref="IngestException">They do not fit, and are not counted.</exception>
    public void Spend(long bytes)
    {
        ThrowIfPastLimits(bytes);
        Interlocked.Add(ref _bytes, bytes);
        Report(comingBytes: 0);
    }

    /// <summary>
    /// Comes before each step and each round of a loop. It lets other documents go first where needed.
    /// </summary>
    /// <param name="source">Of the document.</param>
    /// <param name="cancellation">Ends a wait.</param>
    /// <exception cref="IngestException">The budget is used up.</exception>
    /// <exception cref="QueueFullException">The shared memory stayed full for too long.</exception>
    public ValueTask TakeTurnAsync(MapValue source, CancellationToken cancellation)
    {
        ThrowIfPastLimits(comingBytes: 0);
        Report(comingBytes: 0);
        var mustPause = _ticks - _ticksAtPause > TicksBetweenPauses;
        var mustWait =
            !limits.Memory.HasRoom(_holding, MemoryUse.NextStep)
            && (_bytes > SmallBytes || ValueSize.Of(source) > SmallBytes);
        if (!mustPause && !mustWait)
        {
            return default;
        }

        return WaitForTurnAsync(isLarge: mustWait || _bytes > SmallBytes, cancellation);
    }

    /// <exception cref="QueueFullException">The shared memory stayed full for too long.</exception>
    public Task WaitForWorkerRoomAsync(CancellationToken cancellation) =>
        limits.Memory.WaitForRoomAsync(_holding, MemoryUse.WorkerJob, cancellation);

    /// <summary>
    /// Gives the shared memory back. It must be called once no step is running on the document any more.
    /// </summary>
    public void Release()
    {
        if (_holding is not null)
        {
            limits.Memory.Release(_holding);
        }

        _holding = null;
    }

    protected override void Admit(long comingBytes)
    {
        ThrowIfPastLimits(comingBytes);
        Report(comingBytes);
        if (_bytes + comingBytes > ModestBytes && !limits.Memory.HasRoom(_holding, MemoryUse.Growth))
        {
            throw new ExtractionUnavailableException(
                "The steps of other large documents have filled the proxy's memory for steps. Send this one again."
            );
        }
    }

    private static Measurement SwitchTo(DocumentBudget? budget)
    {
        var outer = Current as DocumentBudget;
        CountFor(outer);
        Current = budget;
        return new Measurement(outer);
    }

    // A step that awaits goes on in another thread while the first is still ending its measurement, so both may add.
    private static void CountFor(DocumentBudget? budget)
    {
        var now = (Allocated: GC.GetAllocatedBytesForCurrentThread(), Timestamp: Stopwatch.GetTimestamp());
        if (budget is not null)
        {
            Interlocked.Add(ref budget._bytes, now.Allocated - _counted.Allocated);
            Interlocked.Add(ref budget._ticks, now.Timestamp - _counted.Timestamp);
        }

        _counted = now;
    }

    private static IngestException PastLimit(string use, string setting) =>
        IngestException.IllegalArgument(
            $"the steps {use} in the proxy for this document; raise {PipelineOptions.Section}:{setting} to allow more"
        );

    private void ThrowIfPastLimits(long comingBytes)
    {
        if (Current == this)
        {
            CountFor(this);
        }

        var options = limits.Options;
        if (_bytes + comingBytes > options.MaxStepMemoryBytes)
        {
            throw PastLimit($"need more than {options.MaxStepMemoryBytes} bytes", nameof(options.MaxStepMemoryBytes));
        }

        if (Stopwatch.GetElapsedTime(0, _ticks) > options.MaxStepTime)
        {
            throw PastLimit($"compute for more than {options.MaxStepTime:c}", nameof(options.MaxStepTime));
        }
    }

    private void Report(long comingBytes)
    {
        var held = _bytes + comingBytes;
        if (held - (_holding?.Value ?? 0) >= ReportedBytes)
        {
            _holding = limits.Memory.Hold(_holding, held);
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
            await limits.Memory.WaitForRoomAsync(_holding, MemoryUse.NextStep, cancellation);
        }
    }

    /// <summary>Ends a measurement, and resumes the one that it interrupted.</summary>
    internal readonly ref struct Measurement(DocumentBudget? outer)
    {
        public void Dispose()
        {
            CountFor(Current as DocumentBudget);
            Current = outer;
        }
    }
}
