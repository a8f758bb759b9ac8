namespace IngestProxy.Extraction.Containers;

/// <summary>One file of a zip.</summary>
/// <param name="Name">The entry's path, with forward slashes and none in front.</param>
/// <param name="Method">The method of compression (APPNOTE 4.4.5).</param>
/// <param name="IsEncrypted">Whether the entry needs a password.</param>
/// <param name="HeaderOffset">Where the entry's local header starts.</param>
/// <param name="PackedLength">The stated length of the packed data; the zip may end sooner.</param>
internal sealed record ZipEntry(string Name, int Method, bool IsEncrypted, int HeaderOffset, long PackedLength)
{
    /// <summary>Whether the name is not UTF-8. Each of its characters then stands for one byte.</summary>
    public bool HasLegacyName { get; init; }

    /// <summary>The stated length of the unpacked data. Zero if that is not known.</summary>
    public long Length { get; init; }
}
