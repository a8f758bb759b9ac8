using System.Buffers;
using IngestProxy.Http;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>One action of a bulk, as slices of the request, and what became of it.</summary>
internal sealed class BulkItem
{
    /// <summary><c>index</c>, <c>create</c>, <c>update</c> or <c>delete</c>.</summary>
    public required string Action { get; init; }

    /// <summary>With the request's index and pipeline where the action names none.</summary>
    public required ChainStart Start { get; init; }

    public required ReadOnlyMemory<byte> ActionLine { get; init; }

    /// <summary>Empty for a delete.</summary>
    public required ReadOnlyMemory<byte> Source { get; init; }

    /// <summary>Its lines as they came, with their line ends.</summary>
    public required ReadOnlyMemory<byte> Lines { get; init; }

    /// <summary>Null while it is to be forwarded as it came.</summary>
    public Outcome? Outcome { get; set; }

    /// <summary>Its entry in the answer.</summary>
    public MapValue? Answer { get; set; }

    public bool RunsPipelines => Action is "index" or "create";

    public MapValue ReadMetadata(RequestTarget request) => Metadata(ReadParameters(), request);

    /// <summary>Writes the lines that the cluster gets.</summary>
    public void WriteTo(OutputBuffer output, RequestTarget request)
    {
        if (Outcome is not Enriched enriched)
        {
            output.Append(Lines);
            return;
        }

        var parameters = ReadParameters();
        foreach (var (name, value) in WriteMetadata.Changes(Metadata(parameters, request), enriched.Metadata))
        {
            // A routing that a step has removed must not come back from the request's.
            parameters[name] = value is null && name == "routing" ? "" : value;
        }

        parameters["pipeline"] = enriched.Pipeline;
        JsonWriter.Write(new MapValue { [Action] = parameters }, output);
        output.Write("\n"u8);
        output.Append(enriched.Source);
        output.Write("\n"u8);
    }

    /// <summary>The entry that the cluster would give for an item that failed in its pipeline.</summary>
    public MapValue AnswerWith(int status, Value error, RequestTarget request)
    {
        var parameters = ReadParameters();
        var metadata = Metadata(parameters, request);
        return new MapValue
        {
            [Action == "index" && parameters["op_type"]?.AsText() == "create" ? "create" : Action] = new MapValue
            {
                [MetadataKeys.Index] = metadata[MetadataKeys.Index],
                [MetadataKeys.Id] = metadata[MetadataKeys.Id],
                ["status"] = status,
                ["error"] = error,
            },
        };
    }

    private MapValue ReadParameters() => (MapValue)JsonReader.ReadObject(ActionLine)[Action]!;

    private MapValue Metadata(MapValue parameters, RequestTarget request) => WriteMetadata.Read(name => name switch
    {
        MetadataKeys.Index => Start.Index,
        "routing" when parameters[name] is null or NullValue => request[name],
        _ => parameters[name],
    });
}
