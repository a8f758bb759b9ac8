using System.Text.Json.Serialization;

namespace IngestProxy.Extraction.Details;

/// <summary>The fields that have a structure. Each is empty unless it was asked for.</summary>
internal sealed record FileDetails
{
    public static FileDetails None { get; } = new();

    public IReadOnlyList<PageText> Pages { get; init; } = [];

    public MailSummary? Mail { get; init; }

    public IReadOnlyList<EmbeddedFile> Embedded { get; init; } = [];

    public IReadOnlyList<FileProperty> Properties { get; init; } = [];

    public string? Markdown { get; init; }

    public IReadOnlyList<Passage> Passages { get; init; } = [];

    [JsonIgnore]
    public bool IsEmpty =>
        this is { Pages: [], Mail: null, Embedded: [], Properties: [], Markdown: null, Passages: [] };
}

/// <summary>A page, slide or sheet that has text. The first is number 1.</summary>
internal sealed record PageText(int Page, string Content)
{
    public static List<PageText> Within(IEnumerable<PageText> pages, CharacterBudget budget) =>
        [
            .. pages
                .Select(page => budget.Take(page.Content) is { } kept ? page with { Content = kept } : null)
                .OfType<PageText>(),
        ];
}

/// <summary>
/// A file inside another. Its text leaves out that of the files inside it, which have entries of their own.
/// </summary>
internal sealed record EmbeddedFile(string? Name, string? ContentType, string? Content, string? Error)
{
    /// <summary>Cuts the files to a budget. All names are taken first, so that no text crowds one out.</summary>
    public static List<EmbeddedFile> Within(IReadOnlyList<EmbeddedFile> files, CharacterBudget budget)
    {
        List<EmbeddedFile> named = [.. files.Select(file => file with { Name = budget.TakeWhole(file.Name) })];
        return named.ConvertAll(file => file with { Content = budget.Take(file.Content) });
    }
}

/// <summary>A property under the name that its file has for it.</summary>
internal sealed record FileProperty(string Name, string Value)
{
    /// <returns>The property cut to a budget; null if its name or its value has no room.</returns>
    public FileProperty? Within(CharacterBudget budget)
    {
        var name = budget.Take(Name, CharacterBudget.LongestValue);
        if (name is null)
        {
            return null;
        }

        var value = budget.Take(Value, CharacterBudget.LongestValue);
        return value is null ? null : new FileProperty(name, value);
    }
}

/// <summary>A piece of the Markdown that can be shown and cited alone.</summary>
/// <param name="Text">The passage's Markdown.</param>
/// <param name="Headings">
/// The headings of its section and of the sections around that, outermost first, as plain text.
/// </param>
/// <param name="Page">The first page, slide or sheet. An embedded file counts its own pages.</param>
/// <param name="PageEnd">The last page, slide or sheet.</param>
/// <param name="File">The name of the embedded file that the passage is from.</param>
internal sealed record Passage(string Text, IReadOnlyList<string> Headings, int? Page, int? PageEnd, string? File)
{
    /// <summary>The length of all the passage's strings together.</summary>
    public long Length() => Text.Length + Headings.Sum(heading => (long)heading.Length) + (File?.Length ?? 0);
}
