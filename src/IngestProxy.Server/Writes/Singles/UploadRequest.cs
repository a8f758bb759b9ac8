using IngestProxy.Cluster;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Singles;

/// <summary>An upload: a write to <c>_doc</c> whose document the proxy puts together.</summary>
internal sealed class UploadRequest(
    Exchange exchange,
    RequestBody body,
    UploadedDocument document,
    SpoolSpace space,
    ClusterClient client
) : SingleRequest(exchange, body, WriteAction.Index, document.OtherFields, client)
{
    private CountedSpool? _overflow;

    public override bool IsUpload => true;

    public override IngestException? FindObjection(WritePlan plan) => document.FindObjection(plan);

    public override MapValue ReadSource(WriteItem item, WritePlan plan) => document.Build(plan);

    public override OutputBuffer SerializeAsItCame(WriteItem item) =>
        Serialize(item, document.Build(plan: null), changes: []);

    // A file that is kept becomes base64, which goes to the temp folder as it is made.
    public override OutputBuffer Serialize(WriteItem item, MapValue source, IReadOnlyList<ParameterChange> changes)
    {
        _overflow?.Dispose();
        _overflow = new CountedSpool(space);
        var json = new OutputBuffer { Overflow = _overflow };
        JsonWriter.WriteCompact(source, json);
        json.Prepend(_overflow.Complete());
        return json;
    }

    public override void Dispose()
    {
        base.Dispose();
        _overflow?.Dispose();
    }
}
