namespace IngestProxy.Extraction.Structure;

/// <summary>An embedded file that blocks come from. Two files of one name are not equal.</summary>
/// <param name="name">The file's name, in one line.</param>
/// <param name="host">The embedded file around this one; null if it lies directly in the file that was sent.</param>
internal sealed class BlockFile(string name, BlockFile? host)
{
    public string Name => name;

    public BlockFile? Host => host;

    public int Depth { get; } = (host?.Depth ?? 0) + 1;
}
