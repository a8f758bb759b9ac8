using IngestProxy.Folders.Disk;

namespace IngestProxy.Folders.Indexing;

/// <summary>What <c>index</c> was asked to do. The folder's path is absolute, with no separator at its end.</summary>
internal sealed record IndexJob(string Folder, PathFilter Filter, int IndexedChars, bool DeleteMissing, bool RetryFailed, bool DryRun);
