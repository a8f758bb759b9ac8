using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>The body of an update.</summary>
internal sealed class UpdateBody(MapValue body)
{
    private const string DocAsUpsertKey = "doc_as_upsert";

    public MapValue Body { get; } = body;

    public bool IsDocAsUpsert => IsOn(DocAsUpsertKey);

    /// <summary>What is indexed if the document does not exist, before any script.</summary>
    public MapValue? Insert => Body[IsDocAsUpsert ? "doc" : "upsert"] as MapValue;

    /// <summary>What is indexed, before any pipeline.</summary>
    /// <param name="current">The stored source, which is changed; null if there is none.</param>
    /// <returns>Null if that is for a script to say, or nothing is indexed.</returns>
    public MapValue? Result(MapValue? current) =>
        current is null ? (IsOn("scripted_upsert") ? null : Insert?.Copy())
        : Body["script"] is null && Body["doc"] is MapValue changes ? current.Merge(changes.Copy())
        : null;

    /// <summary>Says the same as <c>doc_as_upsert</c>, but with changes that differ from what is inserted.</summary>
    public void SplitIntoDocAndUpsert(MapValue changes)
    {
        Body["upsert"] = Insert;
        Body["doc"] = changes;
        Body.Remove(DocAsUpsertKey);
    }

    private bool IsOn(string option) => Body[option] == BoolValue.True || Body[option]?.AsText() == "true";
}
