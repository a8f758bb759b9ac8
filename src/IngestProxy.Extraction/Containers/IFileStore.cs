namespace IngestProxy.Extraction.Containers;

/// <summary>
/// The named files of a package, whether that is a zip or one XML file. Names match in any letter case.
/// </summary>
internal interface IFileStore
{
    IEnumerable<string> Names { get; }

    bool Contains(string name);

    bool IsEncrypted(string name);

    /// <summary>A file's content, which ends early where it is damaged.</summary>
    /// <returns>Null if there is no such file, or it cannot be unpacked.</returns>
    Stream? Open(string name);
}
