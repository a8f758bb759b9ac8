using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>An item's entry in the answer to its bulk, worded as the cluster would word it.</summary>
internal static class BulkEntries
{
    /// <param name="item">Nothing more happens to it.</param>
    /// <param name="fault">Why it is still pending, if it is.</param>
    /// <param name="isOpenSearch">The engines differ in how they name an item that was not written.</param>
    public static MapValue Of(BulkItem item, IngestException? fault, bool isOpenSearch) => item switch
    {
        { Answer: { } answer, Outcome: Enriched { Merged: { } merged } } => OfMerged(item, answer, merged),
        { Answer: { } answer } => new MapValue(answer.Bytes),
        { Outcome: Unchanged unchanged } => Entry(item.ActionName, unchanged.Answer, StatusCodes.Status200OK),
        { Outcome: Dropped } => OfUnwritten(item, error: null, isOpenSearch),
        { Outcome: Failed failed } => OfUnwritten(item, failed.Error, isOpenSearch),
        { Outcome: Undelivered undelivered } => OfUnwritten(item, undelivered.Error, isOpenSearch),
        _ => OfUnwritten(item, fault!, isOpenSearch),
    };

    // The cluster has answered for the write of the whole document.
    private static MapValue OfMerged(BulkItem item, ItemAnswer answer, MergedUpdate merged)
    {
        var fields = answer.ReadFields() ?? [];
        if (!answer.IsError) merged.AddShownSourceTo(fields);
        return new MapValue { [item.ActionName] = fields };
    }

    private static MapValue OfUnwritten(BulkItem item, IngestException? error, bool isOpenSearch)
    {
        // Where a pipeline stops an update, OpenSearch answers for the document that it would have inserted. That has no id.
        var wasStoppedByPipeline = item is { Outcome: Failed or Dropped, Work: not ItemWork.Merge }
            && error?.Type != AttachmentMapping.ErrorType;
        var answersForInsert = isOpenSearch && item.Action == WriteAction.Update && wasStoppedByPipeline;
        var operation = answersForInsert ? "index" : item.Operation;

        var metadata = item.Outcome?.Metadata ?? item.ReadMetadata();
        if (answersForInsert || metadata[MetadataKeys.Id] is null) metadata[MetadataKeys.Id] = NullValue.Instance;
        if (error is null) return Entry(operation, Dropped.Answer(metadata), StatusCodes.Status200OK);

        var namesGeneratedId = metadata[MetadataKeys.Id] is NullValue && !isOpenSearch;
        var fields = new MapValue
        {
            [MetadataKeys.Index] = metadata[MetadataKeys.Index],
            [MetadataKeys.Id] = namesGeneratedId ? WriteMetadata.GeneratedId : metadata[MetadataKeys.Id],
            ["status"] = error.Status,
            ["error"] = error.ToError(),
        };
        return new MapValue { [operation] = fields };
    }

    private static MapValue Entry(string operation, MapValue fields, int status)
    {
        fields["status"] = status;
        return new MapValue { [operation] = fields };
    }
}
