using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction;

/// <summary>What was found in one file.</summary>
/// <param name="ContentType">The media type as Tika spells it; text types carry their charset.</param>
/// <param name="Text">The text, not trimmed: every block ends with a line feed.</param>
/// <param name="Truncated">
/// Whether <see cref="ExtractionRequest.MaxChars"/> cut the text, or a limit cut the details.
/// </param>
/// <param name="Pages">The count of pages, slides or sheets, where the format has one.</param>
/// <param name="Metadata">
/// The fields from <see cref="Field.Title"/> to <see cref="Field.Comments"/> that have a value.
/// </param>
internal sealed record ExtractionResult(
    string ContentType,
    string Text,
    bool Truncated,
    int? Pages,
    IReadOnlyDictionary<Field, string> Metadata
)
{
    /// <summary>False for a type that nothing reads, which is no error.</summary>
    public bool HadParser { get; init; } = true;

    public Gaps Gaps { get; init; }

    /// <summary>The hash of the file's bytes, in lower-case hexadecimal. Null unless it was asked for.</summary>
    public string? Sha256 { get; init; }

    /// <summary>Where a parser failed through a bug that did not fail the whole file, as in an embedded file.</summary>
    public string? BugStack { get; init; }

    public FileDetails Details { get; init; } = FileDetails.None;
}
