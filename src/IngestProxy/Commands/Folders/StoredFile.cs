using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>What the index holds of a file, apart from its text.</summary>
internal sealed record StoredFile(string? Stamp, string? Error, Reading Reading)
{
    /// <summary>The name of the query that a hit matches if it has a text, even an empty one.</summary>
    public const string HasContent = "has_content";

    public static string[] Fields { get; } =
    [
        "file.key",
        "file.stamp",
        "file.error",
        "file.indexed_chars",
        "file.reading",
        "attachment.truncated",
        "attachment.content_type",
        "attachment.gaps",
        IndexFormat.EmptyText,
    ];

    /// <summary>The limit under which it was truncated, if it was.</summary>
    public int? CutAt { get; init; }

    public string? ContentType { get; init; }

    public bool HasText { get; init; }

    public IReadOnlyList<string> Gaps { get; init; } = [];

    /// <param name="hit">With the doc values of <see cref="Fields"/>.</param>
    /// <param name="readings">Those that have been met so far, which most files share.</param>
    public static StoredFile Of(SearchHit hit, Dictionary<string, Reading> readings)
    {
        var stored = hit.Field("file.reading")?.AsText() ?? "";
        if (!readings.TryGetValue(stored, out var reading))
        {
            readings[stored] = reading = Reading.Parse(stored);
        }

        var isTruncated = hit.Field("attachment.truncated") == BoolValue.True;
        var lacksText = !hit.Matches(HasContent) || hit.Field(IndexFormat.EmptyText) is not null;
        return new StoredFile(hit.Field("file.stamp")?.AsText(), hit.Field("file.error")?.AsText(), reading)
        {
            CutAt = isTruncated ? (int?)(hit.Field("file.indexed_chars") as NumberValue)?.Int64 : null,
            ContentType = hit.Field("attachment.content_type")?.AsText(),

            // Of a pipeline that does not write the text, that cannot be told.
            HasText = !lacksText || !reading.Fields.Contains(Extraction.Field.Content),
            Gaps = [.. hit.Fields("attachment.gaps")],
        };
    }
}
