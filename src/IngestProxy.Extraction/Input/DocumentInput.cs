namespace IngestProxy.Extraction.Input;

/// <summary>
/// One whole file. Detectors and extractors look at any part of it, as often as they like, and nothing is copied.
/// </summary>
/// <param name="bytes">The file, in memory or mapped from a <see cref="Spool"/>.</param>
/// <param name="name">The file's name, if known.</param>
internal sealed class DocumentInput(ReadOnlyMemory<byte> bytes, string? name = null)
{
    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    public string? Name { get; } = name;

    /// <summary>Opens a new seekable stream at the start of the file.</summary>
    public Stream OpenStream() => new MemoryReadStream(Bytes);
}
