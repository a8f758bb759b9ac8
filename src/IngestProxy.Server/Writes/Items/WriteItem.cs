using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>One document, update or delete of a request, and what has become of it so far.</summary>
internal abstract class WriteItem
{
    public required WriteAction Action { get; init; }

    public required Destination Destination { get; init; }

    /// <summary>The document, or the body of an update, as a slice of the request. Empty for a delete.</summary>
    public required ReadOnlyMemory<byte> Source { get; init; }

    /// <summary>Equal for items with equal ids. Null if the cluster chooses the id, or the item is alone.</summary>
    public int? IdHash { get; init; }

    /// <summary>
    /// Whether its action line has a key that no engine is known to take. The cluster may refuse the bulk for it.
    /// </summary>
    public bool HasUnknownParameter { get; init; }

    public ItemWork Work { get; set; }

    /// <summary>What the proxy made of it. Null while it is to be forwarded as it came.</summary>
    public Outcome? Outcome { get; set; }

    /// <summary>What the cluster said of it. Null until it has been forwarded.</summary>
    public ItemAnswer? Answer { get; set; }

    /// <summary>Set once the cluster has refused it for a stale plan. That is redone only once.</summary>
    public Refusal? Refusal { get; set; }

    /// <summary>How often another write has come between the reading and the writing of a merged update.</summary>
    public int Conflicts { get; set; }

    /// <summary>Set from the start of its work until it has been sent.</summary>
    public ItemMemory? Memory { get; set; }

    /// <summary>Whether it has yet to be sent to the cluster.</summary>
    public bool IsPending => Answer is null && Outcome is null or Enriched;

    /// <summary>A parameter of the write, such as <c>routing</c>; null if it has none of that name.</summary>
    public abstract Value? Parameter(string name);

    /// <summary>The metadata that its first step sees. Each call gives a new map.</summary>
    public abstract MapValue ReadMetadata();

    /// <summary>Whether an update has no parameter that only the cluster knows what to do with.</summary>
    public abstract bool HasOnlyParametersOfMerge();

    /// <summary>Frees the enriched source, which is not needed once it has been sent.</summary>
    public void ReleaseSource()
    {
        (Outcome as Enriched)?.Source.Dispose();
        Memory?.Dispose();
        Memory = null;
    }

    /// <summary>
    /// For an item that has been sent only to be seen. Its own outcome stands, unless a failure store has kept it.
    /// </summary>
    public void RestoreOwnOutcome()
    {
        if (Outcome is not Enriched { OwnOutcome: { } own } || Answer?.WasDiverted == true)
        {
            return;
        }

        Reset();
        Outcome = own;
    }

    /// <summary>Makes the item as it was when it came, so that it can be redone.</summary>
    public void Reset()
    {
        ReleaseSource();
        Work = ItemWork.None;
        Outcome = null;
        Answer = null;
    }
}
