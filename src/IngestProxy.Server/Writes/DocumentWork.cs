using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Values;
using IngestProxy.Telemetry;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The proxy's work on one item: its heads, and then the files in its attachment fields.</summary>
internal sealed class DocumentWork(
    WriteItem item,
    WriteRequest request,
    WritePlanner planner,
    ChainRunner chains,
    DocumentReport report
) : IDisposable
{
    private readonly DocumentBudget _budget = new(planner.Context.Limits);

    public WriteItem Item { get; } = item;

    public WriteRequest Request { get; } = request;

    public WritePlanner Planner { get; } = planner;

    public ChainRunner Chains { get; } = chains;

    public DocumentReport Report { get; } = report;

    /// <summary>The document's metadata after the last pipeline that ran to its end; null if none has.</summary>
    public MapValue? SettledMetadata { get; private set; }

    /// <summary>Counts the values that a call opens against the limits on this item's steps.</summary>
    /// <exception cref="IngestException">The values exceed those limits.</exception>
    public T Measured<T>(Func<T> open)
    {
        using (_budget.Measure())
        {
            return open();
        }
    }

    public IngestDocument NewDocument(MapValue source, MapValue metadata) =>
        new(source, metadata) { Observer = Report, Budget = _budget };

    public void Dispose() => _budget.Release();

    /// <summary>Runs the heads on a whole document, and reads the files in its attachment fields.</summary>
    /// <param name="plan">The plan of the write.</param>
    /// <param name="source">The document's source, which is changed in place.</param>
    /// <param name="metadata">The metadata that the write gave, before any step.</param>
    public async ValueTask<Outcome> EnrichWholeAsync(WritePlan plan, MapValue source, MapValue metadata)
    {
        // 1. Run the heads.
        var document = NewDocument(source, metadata.Copy());
        var pipeline = Chains.HasStepsFor(plan)
            ? await Chains.RunAsync(document, plan, finished: () => SettledMetadata = document.Metadata.Copy())
            : null;
        if (document.Flow == Flow.Dropped)
        {
            return new Dropped { Metadata = SettledMetadata };
        }

        // 2. Turn what the heads did to the metadata into parameters of the write.
        SettledMetadata = document.Metadata;
        if (Planner.Context.Cluster.IsOpenSearch)
        {
            MoveDynamicTemplatesToSource(document, metadata);
        }

        var changes = WriteMetadata.Changes(metadata, document.Metadata);
        if (changes.Count > 0)
        {
            WriteRules.CheckChanged(document.Metadata, WriteMetadata.Creates(metadata));
        }

        // 3. Read the files in the attachment fields of the index that the document goes to now.
        var index = document.Metadata[MetadataKeys.Index]?.AsText() ?? plan.Destination.Index;
        var attachments =
            index == plan.Destination.Index
                ? plan.Attachments
                : await Planner.Context.Cluster.FindAttachmentsAsync(index);
        if (attachments is not null)
        {
            await FillAsync(source, attachments, isPartial: false);
        }

        // The index's default pipeline may have changed since a remembered plan, so the cluster is left to choose it.
        var isLeftToMarker = plan.IsRemembered && pipeline == plan.FirstId;
        return new Enriched(Request.Serialize(Item, source, changes), changes, isLeftToMarker ? null : pipeline)
        {
            ReliesOnMarker = isLeftToMarker,
            Plan = plan,
            Attachments = attachments,
            Metadata = index == plan.Destination.Index ? null : document.Metadata,
        };
    }

    /// <summary>
    /// Reads the files in the <c>doc</c> and the <c>upsert</c> of an update that is not merged in the proxy.
    /// </summary>
    public async ValueTask<Outcome> EnrichUpdateBodyAsync(
        UpdateBody update,
        AttachmentRecord? attachments,
        string? pipeline
    )
    {
        if (attachments is not null && update.Doc is { } changes)
        {
            await FillAsync(changes, attachments, isPartial: true);
        }

        if (attachments is not null && update.Upsert is { } insert)
        {
            await FillAsync(insert, attachments, isPartial: false);
        }

        return new Enriched(Request.Serialize(Item, update.Body, changes: []), [], pipeline)
        {
            Attachments = attachments,
        };
    }

    // OpenSearch has no _dynamic_templates metadata. To its own steps, that key is a field of the source like any
    // other.
    private static void MoveDynamicTemplatesToSource(IngestDocument document, MapValue before)
    {
        const string Key = MetadataKeys.DynamicTemplates;
        if (before[Key] is not null || document.Metadata[Key] is not { } templates)
        {
            return;
        }

        document.Source[Key] = templates;
        document.Metadata.Remove(Key);
    }

    private ValueTask FillAsync(MapValue fields, AttachmentRecord attachments, bool isPartial)
    {
        var reader = new AttachmentReader(Planner.Context, Request.Exchange.Warn, Report);
        return new AttachmentFields(attachments, reader, isPartial).FillAsync(fields);
    }
}
