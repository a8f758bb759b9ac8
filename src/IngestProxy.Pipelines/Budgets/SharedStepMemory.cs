using System.Diagnostics;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>What a document is about to do, which decides how full the shared memory may be.</summary>
internal enum MemoryUse
{
    /// <summary>A large document starts its next step. It waits while half of the memory is in use.</summary>
    NextStep,

    /// <summary>A document goes to a worker. It waits from three quarters, so large ones cannot starve it.</summary>
    WorkerJob,

    /// <summary>A large document grows in the middle of a step, where it cannot wait. It may fill the memory.</summary>
    Growth,
}

/// <summary>
/// The memory that steps hold for all the documents that are in a pipeline at the moment. The document that has held
/// some for the longest is not counted and never waits, so one can always finish and give its memory back.
/// </summary>
/// <param name="limitBytes">For all documents but that one.</param>
/// <param name="waitTimeout">How long a document waits for room.</param>
internal sealed class SharedStepMemory(long limitBytes, TimeSpan waitTimeout)
{
    private readonly Lock _lock = new();
    private readonly LinkedList<long> _holdings = [];
    private TaskCompletionSource? _released;
    private long _heldBytes;

    public long LimitBytes => limitBytes;

    public long HeldBytes => Volatile.Read(ref _heldBytes);

    /// <summary>Notes what a document holds now.</summary>
    /// <param name="holding">The document's entry; null if it has none yet.</param>
    /// <param name="bytes">In all.</param>
    /// <returns>Its entry.</returns>
    public LinkedListNode<long> Hold(LinkedListNode<long>? holding, long bytes)
    {
        lock (_lock)
        {
            holding ??= _holdings.AddLast(0);
            _heldBytes += bytes - holding.Value;
            holding.Value = bytes;
            return holding;
        }
    }

    public void Release(LinkedListNode<long> holding)
    {
        lock (_lock)
        {
            _heldBytes -= holding.Value;
            _holdings.Remove(holding);
            _released?.SetResult();
            _released = null;
        }
    }

    public bool HasRoom(LinkedListNode<long>? holding, MemoryUse use)
    {
        var mark =
            limitBytes
            / 4
            * use switch
            {
                MemoryUse.NextStep => 2,
                MemoryUse.WorkerJob => 3,
                _ => 4,
            };
        if (HeldBytes < mark)
        {
            return true;
        }

        lock (_lock)
        {
            return _holdings.First is not { } oldest || oldest == holding || _heldBytes - oldest.Value < mark;
        }
    }

    /// <exception cref="QueueFullException">The wait is too long.</exception>
    public async Task WaitForRoomAsync(LinkedListNode<long>? holding, MemoryUse use, CancellationToken cancellation)
    {
        var since = Stopwatch.GetTimestamp();
        while (NextReleaseIfFull(holding, use) is { } released)
        {
            var left = waitTimeout - Stopwatch.GetElapsedTime(since);
            try
            {
                await released.WaitAsync(left > TimeSpan.Zero ? left : TimeSpan.Zero, cancellation);
            }
            catch (TimeoutException)
            {
                throw new QueueFullException(
                    $"No memory for this document's steps became free within {waitTimeout}. Give the proxy more "
                        + "memory, or raise Requests:QueueTimeout."
                );
            }
        }
    }

    private Task? NextReleaseIfFull(LinkedListNode<long>? holding, MemoryUse use)
    {
        lock (_lock)
        {
            if (HasRoom(holding, use))
            {
                return null;
            }

            return (_released ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
        }
    }
}
