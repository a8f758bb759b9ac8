namespace IngestProxy.Commands.Folders;

/// <summary>The files of one bulk.</summary>
internal sealed record BulkPlan(List<string> Paths, long Bytes)
{
    // Enough to keep the proxy's workers busy, and little to send again after an interruption. The files of a bulk are
    // open together.
    private const long MaxBytes = 8 << 20;
    private const int MaxFiles = 100;

    /// <summary>A file that is larger than a bulk goes alone.</summary>
    public static IEnumerable<BulkPlan> Divide(IEnumerable<(string Path, long Size)> files)
    {
        List<string> paths = [];
        var bytes = 0L;
        foreach (var (path, size) in files)
        {
            if (paths.Count == MaxFiles || (paths.Count > 0 && bytes + size > MaxBytes))
            {
                yield return new(paths, bytes);
                paths = [];
                bytes = 0;
            }

            paths.Add(path);
            bytes += size;
        }

        if (paths.Count > 0)
        {
            yield return new(paths, bytes);
        }
    }
}
