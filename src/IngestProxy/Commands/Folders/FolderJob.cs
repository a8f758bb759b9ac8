using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Folders;

/// <summary>What <c>index</c> was asked to do. The folder's path is absolute, with no separator at its end.</summary>
internal sealed record FolderJob(
    string Folder,
    PathFilter Filter,
    int IndexedChars,
    bool DeleteMissing,
    bool RetryFailed,
    bool DryRun
)
{
    public string? Charset { get; init; }

    public ReadingChoices Choices { get; init; } = ReadingChoices.None;

    /// <summary>Null for the index's own.</summary>
    public string? Pipeline { get; init; }

    /// <summary>Whether every file is sent, changed or not.</summary>
    public bool Force { get; init; }

    /// <summary>Whether output that is no terminal gets a line for each bulk.</summary>
    public bool LogsProgress { get; init; } = true;

    /// <summary>
    /// What the index keeps to tell whether a file must be sent again. Another charset may give another text.
    /// </summary>
    public string StampOf(string fileStamp) =>
        Charset is null ? fileStamp : $"{fileStamp} {Charset.ToLowerInvariant()}";
}
