using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Routes;

/// <summary>One entry of a <c>_simulate</c> request's <c>docs</c>, and its result.</summary>
internal sealed class SimulatedDocument
{
    private const string SourceKey = "_source";

    private readonly IngestDocument _document;

    private SimulatedDocument(MapValue entry, MapValue source)
    {
        // The cluster's stand-ins for what an entry leaves out are the keys' own names.
        var metadata = new MapValue { [MetadataKeys.Index] = MetadataKeys.Index, [MetadataKeys.Id] = MetadataKeys.Id };
        foreach (var key in MetadataKeys.All)
        {
            if (entry[key] is not NullValue and { } value) metadata[key] = value is NumberValue && !MetadataKeys.IsNumeric(key) ? value.ToString() : value;
        }

        _document = new IngestDocument(source, metadata);
    }

    /// <summary>Its entry in the answer, once that is known.</summary>
    public Value? Result { get; private set; }

    public bool NeedsTail { get; private set; }

    /// <summary>Whether it has been through all its steps without an error.</summary>
    public bool IsFinished => !NeedsTail && Result is null;

    /// <returns>Null if the list is not as it should be, which the cluster is left to say.</returns>
    public static List<SimulatedDocument>? ReadAll(Value? docs) =>
        docs is ListValue { Count: > 0 } entries && entries.All(entry => (entry as MapValue)?[SourceKey] is MapValue)
            ? [.. entries.Cast<MapValue>().Select(entry => new SimulatedDocument(entry, (MapValue)entry[SourceKey]!))]
            : null;

    public async ValueTask RunHeadAsync(CompiledPipeline pipeline, Marker marker, IngestContext context)
    {
        try
        {
            if (!await pipeline.RunHeadAsync(_document, context)) return;
            marker.AddTo(_document.Source);
            NeedsTail = true;
        }
        catch (IngestException error)
        {
            Result = new MapValue { ["error"] = error.ToErrorWithRootCause() };
        }
    }

    /// <summary>The document as it stands, or with another source, as an entry for the cluster.</summary>
    public MapValue ToRequest(MapValue? source = null)
    {
        var entry = new MapValue();
        foreach (var (key, value) in _document.Metadata) entry[key] = value is NullValue ? null : value;
        entry[SourceKey] = source ?? _document.Source;
        return entry;
    }

    /// <summary>Takes the cluster's result, and adds the <c>_ingest</c> values that the head left, which did not travel.</summary>
    public void Complete(Value result)
    {
        Result = result;
        if ((result as MapValue)?.Find("doc", "_ingest") is not MapValue shown) return;
        foreach (var (key, value) in _document.Ingest)
        {
            if (key != IngestDocument.PipelineKey) shown[key] ??= value;
        }
    }
}
