using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// What the answer to a merged update needs, beside the cluster's answer to the write that it became.
/// </summary>
/// <param name="ShownSource">The part of the document that the update asks to see; null if it asks for none.</param>
/// <param name="AllowedConflicts">The update's <c>retry_on_conflict</c>.</param>
internal sealed record MergedUpdate(MapValue? ShownSource, int AllowedConflicts)
{
    /// <summary>Adds <c>get</c> to the answer to a write that has succeeded.</summary>
    public void AddShownSourceTo(MapValue answer)
    {
        if (ShownSource is null)
        {
            return;
        }

        answer["get"] = new MapValue
        {
            ["_seq_no"] = answer["_seq_no"],
            ["_primary_term"] = answer["_primary_term"],
            ["found"] = true,
            ["_source"] = ShownSource,
        };
    }
}
