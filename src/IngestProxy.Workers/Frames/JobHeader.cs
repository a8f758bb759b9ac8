using System.Text.Json.Serialization;

namespace IngestProxy.Workers.Frames;

/// <summary>What a worker must know of any job, whatever its kind.</summary>
internal sealed class JobHeader
{
    /// <summary>The name under which the job's handler is registered.</summary>
    public string Kind { get; set; } = "";

    /// <summary>How long the pool waits for a job that reports no progress, in milliseconds.</summary>
    public long StallMilliseconds { get; set; }

    public long MaxResultBytes { get; set; }
}

// The pool only writes the header, and so is spared the time that it takes to build a reader.
[JsonSerializable(typeof(JobHeader), GenerationMode = JsonSourceGenerationMode.Serialization)]
internal sealed partial class PoolJson : JsonSerializerContext;

[JsonSerializable(typeof(JobHeader), GenerationMode = JsonSourceGenerationMode.Metadata)]
internal sealed partial class HostJson : JsonSerializerContext;
