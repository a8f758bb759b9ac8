using System.Text.Json.Serialization;

namespace IngestProxy.Client;

/// <summary>A piece of a file's Markdown that can be shown and cited alone.</summary>
public sealed class AttachmentPassage
{
    /// <summary>Its Markdown.</summary>
    [JsonPropertyName("text")]
    public string? Text { get; init; }

    /// <summary>Those of its section and the sections around that, outermost first. Null if there is none.</summary>
    [JsonPropertyName("headings")]
    public IReadOnlyList<string>? Headings { get; init; }

    /// <summary>Its first page, slide or sheet, from 1, where the format has them.</summary>
    [JsonPropertyName("page")]
    public int? Page { get; init; }

    /// <summary>Its last one.</summary>
    [JsonPropertyName("page_end")]
    public int? PageEnd { get; init; }

    /// <summary>The name of the embedded file that it is from.</summary>
    [JsonPropertyName("file")]
    public string? File { get; init; }
}

[JsonSerializable(typeof(AttachmentPassage[]))]
[JsonSerializable(typeof(string[]))]
internal sealed partial class AttachmentJson : JsonSerializerContext;
