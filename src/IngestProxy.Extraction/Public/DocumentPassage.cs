using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction;

/// <summary>A piece of a file's Markdown that can be shown and cited alone.</summary>
public sealed class DocumentPassage
{
    /// <summary>Its Markdown.</summary>
    public string Text { get; init; } = "";

    /// <summary>Those of its section and the sections around that, outermost first, as plain text.</summary>
    public IReadOnlyList<string> Headings { get; init; } = [];

    /// <summary>Its first page, slide or sheet, from 1. Those of an embedded file are counted in that file.</summary>
    public int? Page { get; init; }

    /// <summary>Its last one.</summary>
    public int? PageEnd { get; init; }

    /// <summary>The name of the embedded file that it is from, if any.</summary>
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
