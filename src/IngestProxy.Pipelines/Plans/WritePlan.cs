using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// For one index and pipeline: what runs in the proxy, what runs in the cluster, and which fields are attachments.
/// </summary>
/// <param name="Destination">The index and the pipeline that the write names.</param>
/// <param name="FirstId">
/// The pipeline that runs first: the named one, or else the index's default. Null for none.
/// </param>
/// <param name="First">That pipeline; null if there is none, or it does not exist.</param>
/// <param name="Final">
/// The index's final pipeline, if it has a guard. No other can be kept from running whole in the cluster.
/// </param>
/// <param name="Attachments">The index's attachment fields; null if it has none.</param>
internal sealed record WritePlan(
    Destination Destination,
    string? FirstId,
    PipelinePlan? First,
    PipelinePlan? Final,
    AttachmentRecord? Attachments
)
{
    // Boxed, so that the documents that share this plan never see half of it.
    private object? _needsLanguage;

    /// <summary>The index's final pipeline, with a guard or without.</summary>
    public PipelinePlan? AnyFinal { get; init; }

    /// <summary>Whether it was looked up before the request arrived, so that it may be out of date.</summary>
    public bool IsRemembered { get; init; }

    /// <summary>
    /// Whether a step may need a file's language. In an index to which a step moves the document, any may.
    /// </summary>
    public bool NeedsLanguage =>
        (bool)(
            _needsLanguage ??=
                First is { NeedsLanguage: true } or { MayMoveDocuments: true }
                || (AnyFinal is { } final && LanguageUse.IsIn(final.Pipeline.Original.Flatten(), final.Steps))
        );

    /// <summary>Such a write is left to the cluster, which says so in its own words.</summary>
    public bool NamesMissingPipeline => FirstId is not null && First is null;

    /// <summary>Whether any step runs in the proxy.</summary>
    public bool RunsSteps => !NamesMissingPipeline && (Final is not null || First is { Part: not ProxyPart.Nothing });

    /// <summary>If not, the write is forwarded as it came.</summary>
    public bool NeedsProxy => RunsSteps || Attachments is not null;

    /// <summary>
    /// Whether the cluster can run the rest of the first pipeline. A document carries only one marker, so it cannot if
    /// the final pipeline needs one.
    /// </summary>
    public bool CanLeaveFirstTail => First is { Part: not ProxyPart.Whole } && Final is null;

    /// <summary>
    /// Whether documents go on with a marker that the cluster accepts only while this plan is still true. Such a plan
    /// need not be looked up for each request.
    /// </summary>
    public bool IsCheckedByMarker => this is { First.IsIdentifiedByMarker: true, AnyFinal: null, Attachments: null };

    /// <summary>Whether the fields hold something that an extraction step of either pipeline would read.</summary>
    public bool FindsFileIn(MapValue fields) =>
        RunsSteps && (First?.FileFields.AreIn(fields) == true || Final?.FileFields.AreIn(fields) == true);
}
