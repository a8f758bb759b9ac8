namespace IngestProxy.Benchmarks.Load;

/// <summary>What one side did in one round. Only items that were accepted count.</summary>
internal sealed record Turn(long Accepted, double Seconds, double NodeCpuSeconds = 0, double ProxyCpuSeconds = 0)
{
    public double Rate => Accepted / Seconds;

    public double NodeMilliseconds => 1000 * NodeCpuSeconds / Accepted;

    public double ProxyMilliseconds => 1000 * ProxyCpuSeconds / Accepted;
}
