namespace IngestProxy.Workers.Pool;

/// <summary>
/// The memory that the proxy and its workers share: the container's limit, or else the machine's memory.
/// </summary>
internal sealed record ContainerMemory(long LimitBytes)
{
    private const long ProxyBytes = 256L << 20;

    // The reserve covers what the kernel charges beside the processes' own memory, and what a worker allocates between
    // two checks.
    private const long ReserveBytes = 64L << 20;

    // The runtime reveals the limit only through its high-load threshold, which is a known percentage of the limit.
    // (The runtime's "available memory" is the heap's limit: three quarters of a container's.)
    public static ContainerMemory OfThisProcess()
    {
        const double Mebibyte = 1 << 20;
        const long DefaultPercent = 90;
        var configured = GC.GetConfigurationVariables().GetValueOrDefault("GCHighMemPercent") as long?;
        var percent = configured > 0 ? configured.Value : DefaultPercent;
        var mebibytes = Math.Round(GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * 100.0 / percent / Mebibyte);
        return new ContainerMemory((long)(mebibytes * Mebibyte));
    }

    /// <summary>The memory that all workers together can count on.</summary>
    public long WorkersBytes => LimitBytes - ProxyBytes;

    /// <summary>Whether the proxy and its workers are so near the limit that the kernel may soon end them.</summary>
    public bool IsNearlyFull => WorkerMemory.Of(Environment.ProcessId) > LimitBytes - ReserveBytes;

    /// <summary>How many workers of this size fit the memory and the cores.</summary>
    public int CountWorkers(long workerBytes) =>
        (int)Math.Clamp(WorkersBytes / workerBytes, 1, Environment.ProcessorCount);

    /// <summary>The memory that stays for the proxy itself while every worker is at its limit.</summary>
    /// <param name="workers">The number of workers, or 0 for as many as fit.</param>
    /// <param name="workerBytes">The memory limit of each worker.</param>
    public long BytesLeftBy(int workers, long workerBytes)
    {
        var count = workers > 0 ? workers : CountWorkers(workerBytes);
        return Math.Max(ProxyBytes, LimitBytes - (count * workerBytes));
    }
}
