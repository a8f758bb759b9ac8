using System.Text.Json.Serialization;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Jobs;

/// <summary>The header of a <see cref="TransformJob"/>'s answer. The body is the encoded outcome.</summary>
internal sealed class TransformAnswer
{
    /// <summary>Why the machine could not do the job, such as a full temp folder. Null if it could.</summary>
    public string? Unavailable { get; set; }
}

[JsonSerializable(typeof(TransformStep))]
[JsonSerializable(typeof(TransformAnswer))]
internal sealed partial class TransformJson : JsonSerializerContext;
