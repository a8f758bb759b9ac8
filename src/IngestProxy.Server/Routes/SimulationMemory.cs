using IngestProxy.Capacity;
using IngestProxy.Http;
using IngestProxy.Pipelines;

namespace IngestProxy.Routes;

/// <summary>
/// The memory of one <c>_simulate</c>. Unlike a write, it holds the results of all its documents until it answers.
/// </summary>
internal sealed class SimulationMemory : IDisposable
{
    // Each document is expected to hold a file's text of the default length.
    private const int ExpectedBytesPerDocument = 256 << 10;

    private readonly Lock _lock = new();
    private readonly MemoryBudgetPart _part;
    private readonly MemoryLease _lease;
    private readonly long _mostBytes;
    private long _bytes;

    private SimulationMemory(MemoryBudgetPart part, MemoryLease lease, long mostBytes)
    {
        _part = part;
        _lease = lease;
        _mostBytes = mostBytes;
    }

    /// <exception cref="ProxyException">No memory became free in time.</exception>
    public static async Task<SimulationMemory> ReserveAsync(
        MemoryBudgetPart part,
        int documents,
        PipelineOptions options
    ) => new(part, await part.LeaseAsync((long)documents * ExpectedBytesPerDocument), options.MaxStepMemoryBytes);

    /// <summary>Counts what one more document has used.</summary>
    /// <exception cref="ProxyException">
    /// The results exceed the limit of one simulation, or the memory that is free now.
    /// </exception>
    public void Add(long bytes)
    {
        lock (_lock)
        {
            // The first document is exempt, because its own budget has already held it to the same limit.
            var isFirst = _bytes == 0;
            _bytes += bytes;
            if (_bytes > _mostBytes && !isFirst)
            {
                throw ProxyException.TooLarge(
                    $"the results of this simulation take more than the {_mostBytes} bytes of "
                        + $"{PipelineOptions.Section}:{nameof(PipelineOptions.MaxStepMemoryBytes)}; "
                        + "simulate fewer documents at once"
                );
            }

            if (_bytes <= _lease.Bytes)
            {
                return;
            }

            var othersFillPart = _part.UsedBytes - _lease.Bytes > _part.LimitBytes;
            if (othersFillPart)
            {
                throw ProxyException.Overloaded("the results of other requests fill its memory");
            }

            _lease.Resize(_bytes);
        }
    }

    public void Dispose() => _lease.Dispose();
}
