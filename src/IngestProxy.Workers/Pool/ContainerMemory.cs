namespace IngestProxy.Workers.Pool;

/// <summary>
/// The memory that the proxy and its workers share: the container's limit, or else the machine's memory.
/// </summary>
internal sealed record ContainerMemory(long LimitBytes)
{
    private const long ProxyBytes = 256L << 20;

    // For what the kernel charges beside the processes' own memory, and for what a worker takes between two checks.
    private const long ReserveBytes = 64L << 20;

    // The runtime tells the limit only by way of its high-load threshold, which is a known share of it. (Its "available
    // memory" is the heap's limit: three quarters of a container's.)
    public static ContainerMemory OfThisProcess()
    {
        const double Mebibyte = 1 << 20;
        var percent = GC.GetConfigurationVariables().GetValueOrDefault("GCHighMemPercent") is long configured and > 0
            ? configured
            : 90;
        var mebibytes = Math.Round(GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * 100.0 / percent / Mebibyte);
        return new ContainerMemory((long)(mebibytes * Mebibyte));
    }

    /// <summary>What all workers together may count on.</summary>
    public long WorkersBytes => LimitBytes - ProxyBytes;

    /// <summary>Whether the proxy and its workers are so near the limit that the kernel may soon end them.</summary>
    public bool IsNearlyFull => WorkerMemory.Of(Environment.ProcessId) > LimitBytes - ReserveBytes;

    /// <summary>How many workers of this size fit the memory and the cores.</summary>
    public int CountWorkers(long workerBytes) =>
        (int)Math.Clamp(WorkersBytes / workerBytes, 1, Environment.ProcessorCount);

    /// <summary>The memory that stays for the proxy itself while every worker is at its limit.</summary>
    /// <param name="workers">Their number; 0 for as many as fit.</param>
    /// <param name="workerBytes">The limit of each.</param>
    public long BytesLeftBy(int workers, long workerBytes) =>
        Math.Max(ProxyBytes, LimitBytes - ((workers > 0 ? workers : CountWorkers(workerBytes)) * workerBytes));
}
