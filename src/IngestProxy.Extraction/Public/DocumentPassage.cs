using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction;

/// <summary>A piece of a file's Markdown that can be shown and cited alone.</summary>
public sealed class DocumentPassage
{
    /// <summary>The passage's Markdown.</summary>
    public string Text { get; init; } = "";

    /// <summary>
    /// The headings of the passage's section and of the sections around it, outermost first, as plain text.
    /// </summary>
    public IReadOnlyList<string> Headings { get; init; } = [];

    /// <summary>The passage's first page, slide or sheet, from 1. An embedded file counts its own pages.</summary>
    public int? Page { get; init; }

    /// <summary>The passage's last page, slide or sheet.</summary>
    public int? PageEnd { get; init; }

    /// <summary>The name of the embedded file that the passage is from, if any.</summary>
    public string? File { get; init; }

    internal static DocumentPassage Of(Passage passage) =>
        new()
        {
            Text = passage.Text,
            Headings = passage.Headings,
            Page = passage.Page,
            PageEnd = passage.PageEnd,
            File = passage.File,
        };
}
