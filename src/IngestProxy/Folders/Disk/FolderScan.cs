using IngestProxy.Terminal;

namespace IngestProxy.Folders.Disk;

/// <summary>One walk through a folder. Paths are relative to it, with <c>/</c> between their names.</summary>
internal sealed class FolderScan
{
    private readonly PathFilter _filter;

    private FolderScan(PathFilter filter) => _filter = filter;

    /// <summary>The files that the filter selects.</summary>
    public Dictionary<string, FileStatus> Files { get; } = [];

    /// <summary>What could not be listed or looked at, and why.</summary>
    public Dictionary<string, string> Unreadable { get; } = [];

    /// <summary>Links, pipes and devices. A link is never followed, so it can neither loop nor lead out of the folder.</summary>
    public Dictionary<string, FileKind> Skipped { get; } = [];

    /// <summary>No file was seen at any depth, as when a drive is not mounted.</summary>
    public bool IsEmpty { get; private set; } = true;

    /// <exception cref="CommandException">The folder itself cannot be listed.</exception>
    public static FolderScan Of(IDisk disk, string root, PathFilter filter, CancellationToken cancellation)
    {
        var scan = new FolderScan(filter);
        Stack<string> waiting = [];
        try
        {
            Enter("");
        }
        catch (Exception fault) when (IDisk.IsFault(fault))
        {
            throw new CommandException($"The folder {root} cannot be read: {fault.Message}");
        }

        while (waiting.TryPop(out var path))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                var status = disk.Describe(Path.Join(root, path));
                scan.IsEmpty &= status.Kind != FileKind.File;
                if (filter.Excludes(path)) continue;
                if (status.Kind == FileKind.Folder) Enter($"{path}/");
                else if (status.Kind != FileKind.File) scan.Skipped[path] = status.Kind;
                else if (filter.Selects(path)) scan.Files[path] = status;
            }
            catch (Exception fault) when (IDisk.IsFault(fault))
            {
                if (!filter.Excludes(path)) scan.Unreadable[path] = fault.Message;
            }
        }

        return scan;

        void Enter(string folder)
        {
            foreach (var name in disk.List(Path.Join(root, folder)).OrderDescending(StringComparer.Ordinal)) waiting.Push(folder + name);
        }
    }

    /// <summary>True only if the walk would have found the file, had it been there.</summary>
    public bool Lacks(string path)
    {
        if (Files.ContainsKey(path) || !_filter.Selects(path)) return false;
        for (var end = path.Length; end > 0; end = path.LastIndexOf('/', end - 1))
        {
            if (Unreadable.ContainsKey(path[..end]) || Skipped.ContainsKey(path[..end])) return false;
        }

        return true;
    }
}
