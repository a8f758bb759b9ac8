using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Disk;

/// <summary>
/// A file that the filter selects, a link or the like, or with a fault, something that could not be listed or looked
/// at.
/// </summary>
/// <remarks>The path is relative to the folder, with <c>/</c> between its names.</remarks>
internal readonly record struct FolderEntry(string Path, FileStatus Status, string? Fault);

/// <summary>
/// Walks through a folder in order of names. A link is never followed, so it can neither loop nor lead out.
/// </summary>
internal static class FolderWalk
{
    /// <summary>
    /// It holds only the names of the folders that it is in. <c>seenFile</c> hears of unselected files too.
    /// </summary>
    /// <exception cref="CommandException">The folder itself cannot be listed.</exception>
    public static IEnumerable<FolderEntry> Through(
        IDisk disk,
        string root,
        PathFilter filter,
        CancellationToken cancellation,
        Action? seenFile = null
    )
    {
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
            if (Visit(path) is { } entry)
            {
                yield return entry;
            }
        }

        FolderEntry? Visit(string path)
        {
            try
            {
                var status = disk.Describe(Path.Join(root, path));
                if (status.Kind == FileKind.File)
                {
                    seenFile?.Invoke();
                }

                if (status.Kind == FileKind.File ? !filter.Selects(path) : filter.Excludes(path))
                {
                    return null;
                }

                if (status.Kind != FileKind.Folder)
                {
                    return new FolderEntry(path, status, null);
                }

                Enter($"{path}/");
                return null;
            }
            catch (Exception fault) when (IDisk.IsFault(fault))
            {
                return filter.Excludes(path) ? null : new FolderEntry(path, default, fault.Message);
            }
        }

        void Enter(string folder)
        {
            foreach (var name in disk.List(Path.Join(root, folder)).OrderDescending(StringComparer.Ordinal))
            {
                waiting.Push(folder + name);
            }
        }
    }

    public static string WhySkipped(FileKind kind) =>
        kind == FileKind.Link ? "Links are not followed." : "It is not a regular file.";
}
