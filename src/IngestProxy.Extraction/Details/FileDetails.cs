namespace IngestProxy.Extraction.Details;

/// <summary>The fields that have a structure. Each is empty unless it was asked for.</summary>
internal sealed record FileDetails
{
    public static FileDetails None { get; } = new();

    public IReadOnlyList<PageText> Pages { get; init; } = [];

    public MailSummary? Mail { get; init; }

    public IReadOnlyList<EmbeddedFile> Embedded { get; init; } = [];

    public IReadOnlyList<FileProperty> Properties { get; init; } = [];
}

/// <summary>A page, slide or sheet that has text. The first is number 1.</summary>
internal sealed record PageText(int Page, string Content);

/// <summary>A file inside another. Its text leaves out that of the files inside it, which have entries of their own.</summary>
internal sealed record EmbeddedFile(string? Name, string? ContentType, string? Content, string? Error);

/// <summary>A property under the name that its file has for it.</summary>
internal sealed record FileProperty(string Name, string Value);
