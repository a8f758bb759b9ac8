using System.Collections.ObjectModel;
using System.Text.Json;

namespace IngestProxy.Extraction;

/// <summary>What was found in one file. Its text includes the text of the files inside it.</summary>
public sealed class ExtractedDocument
{
    /// <summary>
    /// The detected media type. For a text file it includes the charset: <c>text/plain; charset=UTF-8</c>.
    /// </summary>
    public string ContentType { get; init; } = "";

    /// <summary>The plain text, without white space at its ends.</summary>
    public string Text { get; init; } = "";

    /// <summary>
    /// The text with its headings, lists and tables. Empty without <see cref="ReadOptions.IncludeStructure"/>.
    /// </summary>
    public string Markdown { get; init; } = "";

    /// <summary>The Markdown in pieces, of which there are at most 100,000.</summary>
    public IReadOnlyList<DocumentPassage> Passages { get; init; } = [];

    /// <summary>
    /// The file's properties, such as <c>title</c>, <c>author</c> and <c>date</c>, and the <c>language</c> of its text.
    /// The names are those of Elasticsearch's <c>attachment</c> processor.
    /// </summary>
    public IReadOnlyDictionary<string, string> Metadata { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The number of pages, slides or sheets, where the format has one.</summary>
    public int? Pages { get; init; }

    /// <summary>Whether <see cref="ReadOptions.MaxChars"/> cut the text, the Markdown or the passages short.</summary>
    public bool Truncated { get; init; }

    /// <summary>Why the text may be less than the file holds.</summary>
    public Gaps Gaps { get; init; }

    internal static ExtractedDocument Of(ExtractionResult result) =>
        new()
        {
            ContentType = result.ContentType,
            Text = result.Text.Trim(),
            Markdown = result.Details.Markdown ?? "",
            Passages = [.. result.Details.Passages.Select(DocumentPassage.Of)],
            Metadata = result.Metadata.ToDictionary(
                property => JsonNamingPolicy.SnakeCaseLower.ConvertName(property.Key.ToString()),
                property => property.Value
            ),
            Pages = result.Pages,
            Truncated = result.Truncated,
            Gaps = result.Gaps,
        };
}
