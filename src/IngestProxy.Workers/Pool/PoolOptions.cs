namespace IngestProxy.Workers.Pool;

/// <param name="Size">How many jobs run at once. Zero: as many as the cores and the memory allow.</param>
/// <param name="MaxMemoryBytes">What one worker may hold, native memory included.</param>
internal sealed record PoolOptions(int Size, long MaxMemoryBytes)
{
    /// <summary>How many jobs may wait for a worker.</summary>
    public int MaxQueuedJobs { get; init; } = int.MaxValue;

    /// <summary>How long a job waits for a worker.</summary>
    public TimeSpan QueueTimeout { get; init; } = Timeout.InfiniteTimeSpan;

    /// <summary>
    /// If set, a large worker is stopped before the container's memory is full, and its job may be sent again later.
    /// </summary>
    public ContainerMemory? Container { get; init; }
}
