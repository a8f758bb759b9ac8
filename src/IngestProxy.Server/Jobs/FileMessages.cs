using System.Text.Json.Serialization;
using IngestProxy.Extraction;

namespace IngestProxy.Jobs;

/// <summary>
/// The request of a <see cref="FileJob"/>: what is wanted of the file, and the settings that parsers use.
/// </summary>
internal sealed class FileRequest
{
    public ExtractionRequest Wanted { get; set; } = new();

    public string TesseractPath { get; set; } = "";

    public int MaxEmbeddingDepth { get; set; }

    public int MaxArchiveEntries { get; set; }

    public long MaxInflatedBytes { get; set; }
}

/// <summary>The header of a <see cref="FileJob"/>'s answer. The body is the file's text, in UTF-16.</summary>
internal sealed class FileAnswer
{
    /// <summary>All but the text; null if the file was not read.</summary>
    public ExtractionResult? Result { get; set; }

    /// <summary>Why the file was not read.</summary>
    public string Error { get; set; } = "";

    /// <summary>Whether the cause is the machine's, such as a full temp folder, and not the file's.</summary>
    public bool IsUnavailable { get; set; }

    public ExtractionFailure Failure { get; set; }
}

[JsonSourceGenerationOptions(IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(FileRequest))]
[JsonSerializable(typeof(FileAnswer))]
internal sealed partial class FileJson : JsonSerializerContext;
