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
/// <param name="First">The plan of that first pipeline; null if there is none, or it does not exist.</param>
/// <param name="Final">
/// The index's final pipeline, if it has a guard. A final pipeline without a guard always runs whole in the cluster.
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
    // A boxed bool. Unlike a bool?, it is written atomically, and many documents read it at once.
    private object? _needsLanguage;

    /// <summary>The index's final pipeline, with a guard or without.</summary>
    public PipelinePlan? AnyFinal { get; init; }

    /// <summary>Whether the plan was looked up before the request arrived, so that it may be out of date.</summary>
    public bool IsRemembered { get; init; }

    /// <summary>
    /// Whether a step may need a file's language. If a step may move the document, any step of the new index may need
    /// it.
    /// </summary>
    public bool NeedsLanguage => (bool)(_needsLanguage ??= AnyStepNeedsLanguage());

    /// <summary>
    /// Whether the first pipeline does not exist. The write is then left to the cluster, which says so in its own
    /// words.
    /// </summary>
    public bool NamesMissingPipeline => FirstId is not null && First is null;

    /// <summary>Whether any step runs in the proxy.</summary>
    public bool RunsSteps => !NamesMissingPipeline && (Final is not null || First is { Part: not ProxyPart.Nothing });

    /// <summary>Whether the proxy has any work on the write. If not, the write is forwarded as it came.</summary>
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

    private bool AnyStepNeedsLanguage()
    {
        if (First is not null && (First.NeedsLanguage || First.MayMoveDocuments))
        {
            return true;
        }

        return AnyFinal is not null && LanguageUse.IsIn(AnyFinal.Pipeline.Original.Flatten(), AnyFinal.Steps);
    }
}
