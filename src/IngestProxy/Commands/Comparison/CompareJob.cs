using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Comparison;

/// <summary>What <c>compare</c> was asked to do. The folder's path is absolute.</summary>
internal sealed record CompareJob(
    string Folder, PathFilter Filter, string Url, int IndexedChars, int? Sample, int Concurrency, int MaxMegabytes)
{
    /// <summary>Only the proxy's side is told this. A cluster's processor has no such option.</summary>
    public string? Charset { get; init; }
}
