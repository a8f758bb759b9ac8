using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>The body of an update.</summary>
internal sealed class UpdateBody(MapValue body)
{
    private const string DocAsUpsertKey = "doc_as_upsert";

    public MapValue Body { get; } = body;

    /// <summary>The changes that are merged into the stored document.</summary>
    public MapValue? Doc => Body["doc"] as MapValue;

    public MapValue? Upsert => Body["upsert"] as MapValue;

    public bool IsDocAsUpsert => Flag(DocAsUpsertKey) == true;

    public bool DetectsNoop => Flag("detect_noop") != false;

    /// <summary>What is indexed if the document does not exist, before any script.</summary>
    public MapValue? Insert => IsDocAsUpsert ? Doc : Upsert;

    /// <summary>Whether the cluster takes a body of this shape.</summary>
    public bool IsWellFormed
    {
        get
        {
            var hasDoc = Doc is not null;
            var hasScript = Body["script"] is not null;
            var upsertHasItsDoc = !IsDocAsUpsert || hasDoc;
            return hasDoc != hasScript && upsertHasItsDoc && Body.All(member => IsKnown(member.Key, member.Value));
        }
    }

    /// <summary>Computes the document that the update would index, before any pipeline.</summary>
    /// <param name="current">The stored source; null if there is none.</param>
    /// <returns>Null if a script decides the result, or nothing is indexed.</returns>
    public MapValue? Result(MapValue? current)
    {
        if (current is null)
        {
            return Flag("scripted_upsert") == true ? null : Insert?.Copy();
        }

        return Doc is { } changes ? current.Copy().Merge(changes.Copy()) : null;
    }

    /// <summary>
    /// Replaces <c>doc_as_upsert</c> with a separate <c>upsert</c>, so that the changes can differ from what is
    /// inserted.
    /// </summary>
    public void SplitIntoDocAndUpsert(MapValue changes)
    {
        Body["upsert"] = Insert;
        Body["doc"] = changes;
        Body.Remove(DocAsUpsertKey);
    }

    private bool IsKnown(string key, Value value) =>
        key switch
        {
            "doc" or "upsert" => value is MapValue,
            DocAsUpsertKey or "scripted_upsert" or "detect_noop" => Flag(key) is not null,
            _ => key is "script" or "_source" or "if_seq_no" or "if_primary_term",
        };

    // The cluster takes a boolean also as a string.
    private bool? Flag(string option) =>
        Body[option] switch
        {
            BoolValue flag => flag.IsTrue,
            TextValue { Text: "true" } => true,
            TextValue { Text: "false" } => false,
            _ => null,
        };
}
