using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Printing;

namespace IngestProxy.Writes.Items;

/// <summary>What the proxy made of an item that needed it.</summary>
internal abstract record Outcome
{
    /// <summary>
    /// The document's metadata after the last pipeline that ran to its end, if any did. The cluster takes the index and
    /// the id of a failed or dropped document from there.
    /// </summary>
    public MapValue? Metadata { get; init; }
}

/// <summary>The item is sent to the cluster with a new body.</summary>
/// <param name="Source">The new body.</param>
/// <param name="Changes">The parameters that differ from the write's own.</param>
/// <param name="Pipeline">The pipeline to name; null leaves that as the write has it.</param>
internal sealed record Enriched(OutputBuffer Source, IReadOnlyList<ParameterChange> Changes, string? Pipeline) : Outcome
{
    /// <summary>Set if the item is an update, and goes on as a write of the whole document.</summary>
    public MergedUpdate? Merged { get; init; }

    /// <summary>
    /// The plan under which the item's heads ran. Null for an update that is not merged in the proxy.
    /// </summary>
    public WritePlan? Plan { get; init; }

    /// <summary>
    /// Whether the item's head ran under a remembered plan, so that only the marker keeps a stale result out of the
    /// index.
    /// </summary>
    public bool ReliesOnMarker { get; init; }

    /// <summary>
    /// The proxy's own outcome for an item that it has failed or dropped, but that the cluster must still see. See
    /// <see cref="ToBeFailedByCluster"/>.
    /// </summary>
    public Outcome? ProxyOutcome { get; init; }

    /// <summary>The attachment fields that were filled, or null if the item's index has none.</summary>
    public AttachmentRecord? Attachments { get; init; }

    /// <summary>
    /// A document that the cluster must see and must not index. It goes on as it came, under a pipeline that does not
    /// exist and whose name is the reason. So the cluster fails it without running any step, and can record that name.
    /// </summary>
    public static Enriched ToBeFailedByCluster(OutputBuffer original, Outcome proxyOutcome)
    {
        const int LongestReason = 300; // The reason may become part of a query.
        var message = (proxyOutcome as Failed)?.Error.Message ?? "it was dropped";
        var reason = SafeText.Line(SafeText.Shortened(message, LongestReason));
        return new Enriched(original, [], Pipeline: $"failed in ingest-proxy: {reason}")
        {
            ProxyOutcome = proxyOutcome,
        };
    }
}

/// <summary>The item has failed in the proxy, and the cluster never sees it.</summary>
internal sealed record Failed(IngestException Error) : Outcome;

/// <summary>The item could not be sent, or sent again, through no fault of its own.</summary>
internal sealed record Undelivered(IngestException Error) : Outcome;

/// <summary>A merged update that would change nothing.</summary>
/// <param name="Answer">What the cluster answers for such an update.</param>
internal sealed record Unchanged(MapValue Answer) : Outcome;

/// <summary>A step has dropped the item, which is not an error.</summary>
internal sealed record Dropped : Outcome
{
    /// <summary>Builds the answer that the cluster gives for a dropped document.</summary>
    public static MapValue Answer(MapValue metadata) =>
        new()
        {
            ["_index"] = metadata["_index"],
            ["_id"] = metadata["_id"]?.AsText() ?? WriteMetadata.GeneratedId,
            ["_version"] = metadata["_version"],
            ["result"] = "noop",
            ["_shards"] = new MapValue
            {
                ["total"] = 0,
                ["successful"] = 0,
                ["failed"] = 0,
            },
        };
}
