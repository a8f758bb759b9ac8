using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>What the proxy made of a document that needed it.</summary>
internal abstract record Outcome
{
    /// <summary>
    /// Where the last pipeline that ran to its end sent it, if any did. The cluster names a failed or dropped document so.
    /// </summary>
    public MapValue? Metadata { get; init; }
}

/// <summary>It goes on to the cluster.</summary>
/// <param name="Source">The new body. Whoever forwards it disposes of it.</param>
/// <param name="Changes">The parameters that steps have changed, such as <c>_index</c>. Null removes one.</param>
/// <param name="Pipeline">The pipeline to name; null leaves that as the write has it.</param>
internal sealed record Enriched(OutputBuffer Source, IReadOnlyList<(string Parameter, Value? Value)> Changes, string? Pipeline) : Outcome;

/// <summary>The cluster never sees it.</summary>
internal sealed record Failed(IngestException Error) : Outcome;

/// <summary>A step has dropped it, which is no error.</summary>
internal sealed record Dropped : Outcome
{
    /// <summary>What the cluster answers for such a document.</summary>
    public static MapValue Answer(MapValue metadata) => new()
    {
        ["_index"] = metadata["_index"],
        ["_id"] = metadata["_id"]?.AsText() ?? WriteMetadata.GeneratedId,
        ["_version"] = metadata["_version"],
        ["result"] = "noop",
        ["_shards"] = new MapValue { ["total"] = 0, ["successful"] = 0, ["failed"] = 0 },
    };
}
