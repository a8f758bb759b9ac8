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

    /// <summary>
    /// The hash of the item's id. Null if the cluster chooses the id, or the item is alone in its request.
    /// </summary>
    public int? IdHash { get; init; }

    /// <summary>
    /// Whether the item's action line has a key that no engine is known to take. The cluster may refuse the bulk for
    /// that key.
    /// </summary>
    public bool HasUnknownParameter { get; init; }

    public ItemWork Work { get; set; }

    /// <summary>What the proxy made of the item. Null while the item is to be forwarded as it came.</summary>
    public Outcome? Outcome { get; set; }

    /// <summary>The cluster's answer for the item. Null until the item has been forwarded.</summary>
    public ItemAnswer? Answer { get; set; }

    /// <summary>
    /// Set once the cluster has refused the item for a stale plan. An item is redone for that reason only once.
    /// </summary>
    public Refusal? Refusal { get; set; }

    /// <summary>How often another write has come between the reading and the writing of a merged update.</summary>
    public int Conflicts { get; set; }

    /// <summary>The memory that the item holds from the start of its work until it has been sent.</summary>
    public ItemMemory? Memory { get; set; }

    /// <summary>Whether the item has yet to be sent to the cluster.</summary>
    public bool IsPending => Answer is null && Outcome is (null or Enriched);

    /// <summary>A parameter of the write, such as <c>routing</c>; null if it has none of that name.</summary>
    public abstract Value? Parameter(string name);

    /// <summary>Reads the metadata that the item's first step sees. Each call gives a new map.</summary>
    public abstract MapValue ReadMetadata();

    /// <summary>Whether the proxy could apply every parameter of this update if it merged the update itself.</summary>
    public abstract bool HasOnlyParametersOfMerge();

    /// <summary>Frees the enriched source, which is not needed once it has been sent.</summary>
    public void ReleaseSource()
    {
        (Outcome as Enriched)?.Source.Dispose();
        Memory?.Dispose();
        Memory = null;
    }

    /// <summary>
    /// Puts back the proxy's outcome of an item that was sent only for the cluster to see it, unless a failure store
    /// has kept the item.
    /// </summary>
    public void RestoreProxyOutcome()
    {
        if (Outcome is not Enriched { ProxyOutcome: { } proxyOutcome } || Answer?.WasDiverted == true)
        {
            return;
        }

        Reset();
        Outcome = proxyOutcome;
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
