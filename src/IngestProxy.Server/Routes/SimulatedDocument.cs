using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

namespace IngestProxy.Routes;

/// <summary>One entry of a <c>_simulate</c> request's <c>docs</c>, and its result.</summary>
internal sealed class SimulatedDocument
{
    private const string SourceKey = "_source";
    private const string IngestKey = "_ingest";

    private readonly IngestDocument _document;
    private readonly Exchange _exchange;

    private SimulatedDocument(MapValue entry, Exchange exchange)
    {
        // Where an entry has no index or id, the cluster uses the key's own name as the value.
        var metadata = new MapValue { [MetadataKeys.Index] = MetadataKeys.Index, [MetadataKeys.Id] = MetadataKeys.Id };
        foreach (var key in MetadataKeys.All)
        {
            if (entry[key] is NullValue or null)
            {
                continue;
            }

            metadata[key] =
                entry[key] is NumberValue number && !MetadataKeys.IsNumeric(key) ? number.ToString() : entry[key];
        }

        _document = new IngestDocument((MapValue)entry[SourceKey]!, metadata);
        _exchange = exchange;
    }

    /// <summary>The document's entry in the answer, or null while the cluster has yet to run its tail.</summary>
    public Value? Result { get; private set; }

    public bool NeedsLanguage
    {
        get => _document.NeedsLanguage;
        set => _document.NeedsLanguage = value;
    }

    /// <summary>The memory that the document's steps have used, which is at least what its result holds.</summary>
    public long UsedBytes => _document.Budget?.UsedBytes ?? 0;

    /// <returns>Null if the list is malformed, which the cluster is left to report.</returns>
    public static List<SimulatedDocument>? ReadAll(Value? docs, Exchange exchange)
    {
        if (docs is not ListValue { Count: > 0 } entries || !entries.All(HasSource))
        {
            return null;
        }

        return [.. entries.Cast<MapValue>().Select(entry => new SimulatedDocument(entry, exchange))];

        static bool HasSource(Value entry) => (entry as MapValue)?[SourceKey] is MapValue;
    }

    /// <param name="pipeline">The pipeline to simulate.</param>
    /// <param name="marker">
    /// The marker to add if the tail is left to the cluster. With null, the whole pipeline runs in the proxy.
    /// </param>
    /// <param name="verbose">Whether the result lists the outcome of each step.</param>
    /// <param name="context">The request's context.</param>
    public async ValueTask RunAsync(CompiledPipeline pipeline, Marker? marker, bool verbose, IngestContext context)
    {
        var trace = verbose ? new StepTrace(Show) : null;
        _document.Trace = trace;
        try
        {
            if (marker is null)
            {
                await pipeline.RunWholeAsync(_document, context);
            }
            else if (await pipeline.RunHeadAsync(_document, context))
            {
                marker.AddTo(_document.Source);
                return;
            }

            Result = _document.Flow == Flow.Dropped ? NullValue.Instance : new MapValue { ["doc"] = Show(_document) };
        }
        catch (IngestException error)
        {
            Result = new MapValue { ["error"] = error.ToErrorWithRootCause() };
        }

        if (trace is not null)
        {
            Result = new MapValue { ["processor_results"] = trace.Results };
        }
    }

    /// <summary>Builds the document's entry for the cluster, with its present source or with the given one.</summary>
    public MapValue ToRequest(MapValue? source = null)
    {
        var entry = new MapValue();
        foreach (var (key, value) in _document.Metadata)
        {
            entry[key] = value is NullValue ? null : value;
        }

        entry[SourceKey] = source ?? _document.Source;
        return entry;
    }

    /// <summary>
    /// Takes the cluster's result, and adds the <c>_ingest</c> values that the head wrote, which the cluster never saw.
    /// </summary>
    public void Complete(Value result)
    {
        Result = result;
        if ((result as MapValue)?.Find("doc", IngestKey) is not MapValue shown)
        {
            return;
        }

        foreach (var (key, value) in _document.Ingest)
        {
            shown[key] ??= value;
        }
    }

    // The cluster shows metadata as text, and Elasticsearch always shows a version.
    private MapValue Show(IngestDocument document)
    {
        var shown = new MapValue();
        foreach (var key in MetadataKeys.All)
        {
            if (document.Metadata[key] is { } value and not NullValue)
            {
                shown[key] = value.AsText() ?? value.ToString();
            }
            else if (key == MetadataKeys.Version && _exchange.Engine.IsElastic)
            {
                shown[key] = "-3";
            }
        }

        shown[SourceKey] = document.Source.Copy();
        shown[IngestKey] = document.Ingest.Copy();
        return shown;
    }
}
