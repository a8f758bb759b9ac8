using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Comparison;

/// <summary>What <c>compare</c> was asked to do. The folder's path is absolute.</summary>
internal sealed record CompareJob(
    string Folder, PathFilter Filter, string Url, int IndexedChars, int? Sample, int Concurrency, int MaxMegabytes);
