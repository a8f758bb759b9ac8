using System.Collections.Concurrent;

namespace IngestProxy.Commands.Folders;

internal enum FileOutcome
{
    Indexed,
    Unchanged,
    Deleted,
    Skipped,
    Truncated,
    Changing,
    Failed,
}

/// <summary>What became of the files in one run. Bulks add to it side by side.</summary>
internal sealed class FolderReport
{
    private readonly ConcurrentDictionary<FileOutcome, int> _counts = [];
    private readonly ConcurrentQueue<(FileOutcome Outcome, string Path, string Reason)> _remarks = [];

    /// <summary>The files that the user is told of by name; failures come last, where they are seen.</summary>
    public IEnumerable<(FileOutcome Outcome, string Path, string Reason)> Remarks =>
        _remarks.OrderBy(remark => remark.Outcome).ThenBy(remark => remark.Path, StringComparer.Ordinal);

    public int this[FileOutcome outcome] => _counts.GetValueOrDefault(outcome);

    public void Add(FileOutcome outcome, string path, string? reason = null)
    {
        _counts.AddOrUpdate(outcome, 1, (_, count) => count + 1);
        if (reason is not null) _remarks.Enqueue((outcome, path, reason));
    }
}
