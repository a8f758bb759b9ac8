using System.Diagnostics;

namespace IngestProxy.Pipelines.Budgets;

/// <summary>What a document is about to do, which decides how full the shared memory may be.</summary>
internal enum MemoryUse
{
    /// <summary>A large document starts its next step. It waits while half of the memory is in use.</summary>
    NextStep,

    /// <summary>
    /// A document goes to a worker. It waits only while three quarters are in use, so that large documents cannot
    /// starve it.
    /// </summary>
    WorkerJob,

    /// <summary>A large document grows in the middle of a step, where it cannot wait. It may fill the memory.</summary>
    Growth,
}

/// <summary>
/// The memory that steps hold for all the documents that are in a pipeline at the moment. The document that has held
/// some for the longest is not counted and never waits, so one can always finish and give its memory back.
/// </summary>
/// <param name="limitBytes">The limit for all documents together, apart from that oldest one.</param>
/// <param name="waitTimeout">How long a document waits for room.</param>
internal sealed class SharedStepMemory(long limitBytes, TimeSpan waitTimeout)
{
    private readonly Lock _lock = new();
    private readonly LinkedList<long> _entries = [];
    private TaskCompletionSource? _released;
    private long _heldBytes;

    public long LimitBytes => limitBytes;

    public long HeldBytes => Volatile.Read(ref _heldBytes);

    /// <summary>Notes what a document holds now.</summary>
    /// <param name="entry">The document's entry; null if it has none yet.</param>
    /// <param name="bytes">All that the document holds, including what was recorded before.</param>
    /// <returns>The document's entry.</returns>
    public LinkedListNode<long> Record(LinkedListNode<long>? entry, long bytes)
    {
        lock (_lock)
        {
            entry ??= _entries.AddLast(0);
            _heldBytes += bytes - entry.Value;
            entry.Value = bytes;
            return entry;
        }
    }

    public void Release(LinkedListNode<long> entry)
    {
        lock (_lock)
        {
            _heldBytes -= entry.Value;
            _entries.Remove(entry);
            _released?.SetResult();
            _released = null;
        }
    }

    public bool HasRoom(LinkedListNode<long>? entry, MemoryUse use)
    {
        var quarters = use switch
        {
            MemoryUse.NextStep => 2,
            MemoryUse.WorkerJob => 3,
            _ => 4,
        };
        var threshold = limitBytes / 4 * quarters;
        if (HeldBytes < threshold)
        {
            return true;
        }

        lock (_lock)
        {
            var oldest = _entries.First;
            return oldest is null || oldest == entry || _heldBytes - oldest.Value < threshold;
        }
    }

    /// <exception cref="QueueFullException">The wait is too long.</exception>
    public async Task WaitForRoomAsync(LinkedListNode<long>? entry, MemoryUse use, CancellationToken cancellation)
    {
        var since = Stopwatch.GetTimestamp();
        while (NextReleaseIfFull(entry, use) is { } released)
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

    private Task? NextReleaseIfFull(LinkedListNode<long>? entry, MemoryUse use)
    {
        lock (_lock)
        {
            if (HasRoom(entry, use))
            {
                return null;
            }

            _released ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _released.Task;
        }
    }
}
