using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;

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

    public bool IsForwarded => Outcome is null or Enriched;

    public MapValue ReadMetadata(RequestTarget request)
    {
        var parameters = ReadParameters();
        return WriteMetadata.Read(
            name => name switch
            {
                MetadataKeys.Index => Start.Index,
                "routing" when parameters[name] is null or NullValue => request[name],
                _ => parameters[name],
            },
            creates: OperationOf(parameters) == "create");
    }

    /// <summary>Writes the lines that the cluster gets.</summary>
    public void WriteTo(OutputBuffer output)
    {
        if (Outcome is not Enriched enriched)
        {
            output.Append(Lines);
            return;
        }

        // A routing that a step has removed must not come back from the request's.
        var parameters = ReadParameters();
        foreach (var (name, value) in enriched.Changes) parameters[name] = value is null && name == "routing" ? "" : value;
        if (enriched.Pipeline is { } pipeline) parameters["pipeline"] = pipeline;
        JsonWriter.Write(new MapValue { [Action] = parameters }, output);
        output.Write("\n"u8);
        output.Append(enriched.Source);
        output.Write("\n"u8);
    }

    /// <summary>The entry that the cluster would give for an item that failed in its pipeline or, with null, was dropped there.</summary>
    public MapValue AnswerWith(IngestException? error, Exchange exchange)
    {
        // OpenSearch answers for the document that an update would have inserted, which has no id, unless it is the mapping that fails.
        var asInsert = Action == "update" && !IsForwarded && exchange.IsOpenSearch && error?.Type != AttachmentMapping.ErrorType;
        var metadata = Outcome?.Metadata ?? ReadMetadata(exchange.Target);
        if (asInsert || metadata[MetadataKeys.Id] is null) metadata[MetadataKeys.Id] = NullValue.Instance;

        var entry = error is null ? Dropped.Answer(metadata) : new MapValue
        {
            [MetadataKeys.Index] = metadata[MetadataKeys.Index],
            [MetadataKeys.Id] = metadata[MetadataKeys.Id] is NullValue && !exchange.IsOpenSearch
                ? WriteMetadata.GeneratedId
                : metadata[MetadataKeys.Id],
        };
        entry["status"] = error?.Status ?? StatusCodes.Status200OK;
        entry["error"] = error?.ToError();
        return new MapValue { [asInsert ? "index" : OperationOf(ReadParameters())] = entry };
    }

    private string OperationOf(MapValue parameters) => Action == "index" && parameters["op_type"]?.AsText() == "create" ? "create" : Action;

    private MapValue ReadParameters() => (MapValue)JsonReader.ReadObject(ActionLine)[Action]!;
}
