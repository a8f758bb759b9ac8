using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Writes.Items;

/// <summary>
/// A write in the form in which it came: a bulk, a single document or update, or an upload. It knows how its items are
/// sent and how its answer looks, and leaves every decision to the write path.
/// </summary>
internal abstract class WriteRequest(Exchange exchange, RequestBody body) : IDisposable
{
    private readonly List<ClusterResponse> _responses = [];

    public Exchange Exchange { get; } = exchange;

    public RequestBody Body { get; } = body;

    public abstract IReadOnlyList<WriteItem> Items { get; }

    /// <summary>
    /// Whether the request is a bulk. Pipelines see an update's <c>upsert</c> in a bulk, and the merged document
    /// otherwise.
    /// </summary>
    public abstract bool IsBulk { get; }

    /// <summary>Whether two items may have the same id.</summary>
    public virtual bool MayRepeatIds => false;

    public virtual TailPolicy Tails => TailPolicy.LeaveThoseWithSteps;

    /// <summary>The pipelines that a simulated write uses in place of the cluster's. Null for a real write.</summary>
    public virtual IReadOnlyDictionary<string, StoredPipeline>? SimulatedPipelines => null;

    public bool IsSimulation => SimulatedPipelines is not null;

    /// <summary>
    /// Whether the request is an upload. The cluster cannot read one, so it is never forwarded as it came.
    /// </summary>
    public virtual bool IsUpload => false;

    /// <summary>
    /// Set when the cluster's last response is all that there is to say, so that it is relayed as it is.
    /// </summary>
    public bool IsAnsweredByCluster { get; protected set; }

    protected ClusterResponse? LastResponse { get; private set; }

    /// <summary>Why an upload must not be written under this plan; null if it may.</summary>
    public virtual IngestException? FindObjection(WritePlan plan) => null;

    /// <summary>Reads an item's document, for steps to change.</summary>
    /// <exception cref="IngestException">The document is malformed.</exception>
    public virtual MapValue ReadSource(WriteItem item, WritePlan plan) => Body.Format.Read(item.Source);

    /// <summary>Writes an item's document as it was before any step. The caller disposes of the result.</summary>
    public virtual OutputBuffer SerializeAsItCame(WriteItem item)
    {
        var original = new OutputBuffer();
        original.Append(item.Source);
        return original;
    }

    /// <summary>
    /// Writes an enriched source in the format in which it is sent. The caller disposes of the result.
    /// </summary>
    public abstract OutputBuffer Serialize(WriteItem item, MapValue source, IReadOnlyList<ParameterChange> changes);

    /// <summary>Whether the cluster may refuse the whole request because of how this item is written.</summary>
    public virtual bool IsInvalidatedBy(WriteItem item) => false;

    /// <summary>Sends the items once, in their order, and gives each its <see cref="WriteItem.Answer"/>.</summary>
    /// <exception cref="ProxyException">The items that are still pending got no answer.</exception>
    public abstract Task SendAsync(IReadOnlyList<WriteItem> items);

    /// <summary>Says that nothing more happens to the next items, so that what they hold can be freed.</summary>
    public virtual void Settle(IReadOnlyList<WriteItem> items) { }

    /// <summary>Answers the caller.</summary>
    /// <param name="headTime">The time that steps took in the proxy.</param>
    /// <param name="fault">Why some items are still pending, if any are.</param>
    public abstract Task AnswerAsync(TimeSpan headTime, IngestException? fault);

    public virtual void Dispose()
    {
        foreach (var item in Items)
        {
            item.ReleaseSource();
        }

        ReleaseResponses();
    }

    /// <summary>Keeps a response for as long as the answers of items are slices of it.</summary>
    protected ClusterResponse Keep(ClusterResponse response)
    {
        _responses.Add(response);
        LastResponse = response;
        return response;
    }

    protected void ReleaseResponses()
    {
        foreach (var response in _responses)
        {
            response.Dispose();
        }

        _responses.Clear();
    }
}
