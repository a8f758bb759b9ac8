namespace IngestProxy.Extraction.Containers;

/// <summary>One file of a zip.</summary>
/// <param name="Name">Its path, with forward slashes and none in front.</param>
/// <param name="Method">How it is compressed (APPNOTE 4.4.5).</param>
/// <param name="IsEncrypted">Whether it needs a password.</param>
/// <param name="HeaderOffset">Where its local header starts.</param>
/// <param name="PackedLength">How many bytes it is said to take up; the zip may end sooner.</param>
internal sealed record ZipEntry(string Name, int Method, bool IsEncrypted, int HeaderOffset, long PackedLength)
{
    /// <summary>Whether the name is not UTF-8. Each of its characters then stands for one byte.</summary>
    public bool HasLegacyName { get; init; }

    /// <summary>How many bytes it is said to unpack to. Zero if that is not known.</summary>
    public long Length { get; init; }
}
