using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Disk;

/// <summary>All that one <see cref="FolderWalk"/> found.</summary>
internal sealed class FolderScan
{
    private readonly PathFilter _filter;

    private FolderScan(PathFilter filter) => _filter = filter;

    /// <summary>The files that the filter selects.</summary>
    public Dictionary<string, FileStatus> Files { get; } = [];

    /// <summary>What could not be listed or looked at, and why.</summary>
    public Dictionary<string, string> Unreadable { get; } = [];

    /// <summary>Links, pipes and devices.</summary>
    public Dictionary<string, FileKind> Skipped { get; } = [];

    /// <summary>No file was seen at any depth, as when a drive is not mounted.</summary>
    public bool IsEmpty { get; private set; } = true;

    /// <exception cref="CommandException">The folder itself cannot be listed.</exception>
    public static FolderScan Of(IDisk disk, string root, PathFilter filter, CancellationToken cancellation)
    {
        var scan = new FolderScan(filter);
        foreach (
            var (path, status, fault) in FolderWalk.Through(disk, root, filter, cancellation, () =>
                scan.IsEmpty = false
            )
        )
        {
            if (fault is not null)
            {
                scan.Unreadable[path] = fault;
            }
            else if (status.Kind == FileKind.File)
            {
                scan.Files[path] = status;
            }
            else
            {
                scan.Skipped[path] = status.Kind;
            }
        }

        return scan;
    }

    /// <summary>True only if the walk would have found the file, had it been there.</summary>
    public bool Lacks(string path)
    {
        if (Files.ContainsKey(path) || !_filter.Selects(path))
        {
            return false;
        }

        for (var end = path.Length; end > 0; end = path.LastIndexOf('/', end - 1))
        {
            if (Unreadable.ContainsKey(path[..end]) || Skipped.ContainsKey(path[..end]))
            {
                return false;
            }
        }

        return true;
    }
}
