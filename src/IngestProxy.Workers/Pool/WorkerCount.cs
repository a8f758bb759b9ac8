namespace IngestProxy.Workers.Pool;

/// <summary>How many workers fit the machine, or the container's limits, which the runtime reports in its place.</summary>
internal static class WorkerCount
{
    private const long ProxyBytes = 256L << 20;

    public static int ForThisProcess(long workerBytes) =>
        (int)Math.Clamp((MemoryLimit() - ProxyBytes) / workerBytes, 1, Environment.ProcessorCount);

    /// <summary>The memory that stays for the proxy itself while every worker is at its limit.</summary>
    /// <param name="workers">Their number; 0 for as many as fit.</param>
    /// <param name="workerBytes">The limit of each.</param>
    public static long BytesLeftBy(int workers, long workerBytes) =>
        Math.Max(ProxyBytes, MemoryLimit() - ((workers > 0 ? workers : ForThisProcess(workerBytes)) * workerBytes));

    // The runtime tells the limit only by way of its high-load threshold, which is a known share of it. (Its "available
    // memory" is the heap's limit: three quarters of a container's.)
    private static long MemoryLimit()
    {
        const double Mebibyte = 1 << 20;
        var percent = GC.GetConfigurationVariables().GetValueOrDefault("GCHighMemPercent") is long configured and > 0 ? configured : 90;
        return (long)(Math.Round(GC.GetGCMemoryInfo().HighMemoryLoadThresholdBytes * 100.0 / percent / Mebibyte) * Mebibyte);
    }
}
