using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Singles;

/// <summary>
/// The one item of a <c>_doc</c>, <c>_create</c> or <c>_update</c>. Its parameters are those of the query.
/// </summary>
internal sealed class SingleItem : WriteItem
{
    /// <summary>The parameters that an update keeps when a merge turns it into a write of the whole document.</summary>
    public static readonly string[] KeptByMerge =
    [
        "refresh",
        "timeout",
        "wait_for_active_shards",
        "require_alias",
        "error_trace",
        "include_source_on_error",
    ];

    // csharpier-ignore
    private static readonly string[] HandledByMerge =
    [
        "routing", "retry_on_conflict", "if_seq_no", "if_primary_term", "_source", "_source_includes",
        "_source_excludes", "pretty", "human", "format",
        FilterPath.Parameter,
    ];

    public required RequestTarget Target { get; init; }

    public override Value? Parameter(string name) => Target[name] is { } value ? new TextValue(value) : null;

    public override MapValue ReadMetadata() => WriteMetadata.Read(Target);

    public override bool HasOnlyParametersOfMerge() =>
        Target.ParameterNames.All(name => KeptByMerge.Contains(name) || HandledByMerge.Contains(name));
}
