using IngestProxy.Cluster;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>An item's entry in the answer to its bulk, worded as the cluster would word it.</summary>
internal static class BulkEntries
{
    /// <param name="item">An item to which nothing more will happen.</param>
    /// <param name="fault">Why the item is still pending, if it is.</param>
    /// <param name="engine">The engines differ in how they name an item that was not written.</param>
    public static MapValue Of(BulkItem item, IngestException? fault, Engine engine) =>
        item switch
        {
            { Answer: { } answer, Outcome: Enriched { Merged: { } merged } } => OfMerged(item, answer, merged),
            { Answer: { } answer } => new MapValue(answer.Bytes),
            { Outcome: Unchanged unchanged } => Entry(
                item.ActionName,
                WriteMetadata.WithType(unchanged.Answer, engine),
                StatusCodes.Status200OK
            ),
            { Outcome: Dropped } => OfUnwritten(item, error: null, engine),
            { Outcome: Failed failed } => OfUnwritten(item, failed.Error, engine),
            { Outcome: Undelivered undelivered } => OfUnwritten(item, undelivered.Error, engine),
            _ => OfUnwritten(item, fault!, engine),
        };

    // The cluster has answered for the write of the whole document.
    private static MapValue OfMerged(BulkItem item, ItemAnswer answer, MergedUpdate merged)
    {
        var fields = answer.ReadFields() ?? [];
        if (!answer.IsError)
        {
            merged.AddShownSourceTo(fields);
        }

        return new MapValue { [item.ActionName] = fields };
    }

    private static MapValue OfUnwritten(BulkItem item, IngestException? error, Engine engine)
    {
        // Where a pipeline stops an update, OpenSearch answers for the document that the update would have inserted,
        // which has no id.
        var wasStoppedByPipeline =
            item is { Outcome: Failed or Dropped, Work: not ItemWork.Merge }
            && error?.Type != AttachmentMapping.ErrorType;
        var answersForInsert = engine.IsOpenSearch && item.Action == WriteAction.Update && wasStoppedByPipeline;
        var operation = answersForInsert ? "index" : item.Operation;

        var metadata = item.Outcome?.Metadata ?? item.ReadMetadata();
        if (answersForInsert || metadata[MetadataKeys.Id] is null)
        {
            metadata[MetadataKeys.Id] = NullValue.Instance;
        }

        if (error is null)
        {
            return Entry(operation, WriteMetadata.WithType(Dropped.Answer(metadata), engine), StatusCodes.Status200OK);
        }

        var namesGeneratedId = metadata[MetadataKeys.Id] is NullValue && engine.IsElastic;
        var fields = new MapValue
        {
            [MetadataKeys.Index] = metadata[MetadataKeys.Index],
            [MetadataKeys.Id] = namesGeneratedId ? WriteMetadata.GeneratedId : metadata[MetadataKeys.Id],
            ["status"] = error.Status,
            ["error"] = error.ToError(),
        };
        return new MapValue { [operation] = WriteMetadata.WithType(fields, engine) };
    }

    private static MapValue Entry(string operation, MapValue fields, int status)
    {
        fields["status"] = status;
        return new MapValue { [operation] = fields };
    }
}
