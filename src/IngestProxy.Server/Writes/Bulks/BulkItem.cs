using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>One action of a bulk, as slices of the request.</summary>
internal sealed class BulkItem : WriteItem
{
    // The names are in the order of WriteAction.
    public static readonly string[] ActionNames = ["index", "create", "update", "delete"];
    private static readonly byte[][] LineStarts =
    [
        .. ActionNames.Select(name => Encoding.ASCII.GetBytes($"{{\"{name}\":")),
    ];

    // A merged update becomes a write of the whole document. That write keeps these parameters.
    private static readonly string[] KeptByMerge =
    [
        "_index",
        "_type",
        "_id",
        "pipeline",
        "require_alias",
        "list_executed_pipelines",
    ];

    // A merge handles these parameters itself, so the write of the whole document does not inherit them.
    private static readonly string[] ReplacedByMerge =
    [
        "routing",
        "retry_on_conflict",
        "if_seq_no",
        "if_primary_term",
        "_source",
    ];

    /// <summary>The bulk's path and query, which has the defaults of some parameters.</summary>
    public required RequestTarget Target { get; init; }

    /// <summary>The object inside the item's action line, which is known to be well-formed.</summary>
    public required ReadOnlyMemory<byte> ParametersJson { get; init; }

    /// <summary>Where the item's lines stand in the bulk, with their line ends.</summary>
    public required Range Lines { get; init; }

    public string ActionName => ActionNames[(int)Action];

    /// <summary>The name of the item's entry in the answer.</summary>
    public string Operation => Creates(ReadParameters()) ? "create" : ActionName;

    public override Value? Parameter(string name) => Parameter(name, ReadParameters());

    public override MapValue ReadMetadata()
    {
        var parameters = ReadParameters();
        return WriteMetadata.Read(name => Parameter(name, parameters), Creates(parameters));
    }

    public override bool HasOnlyParametersOfMerge() =>
        ReadParameters().Keys.All(name => KeptByMerge.Contains(name) || ReplacedByMerge.Contains(name));

    /// <summary>Writes the two lines that the cluster gets for the enriched item.</summary>
    public void WriteTo(OutputBuffer output, Enriched enriched)
    {
        var parameters = ReadParameters();
        if (enriched.Merged is not null)
        {
            foreach (var name in ReplacedByMerge)
            {
                parameters.Remove(name);
            }
        }

        // A routing that a step has removed must not come back from the request's query.
        foreach (var (name, value) in enriched.Changes)
        {
            parameters[name] = value is null && name == "routing" ? "" : value;
        }

        if (enriched.Pipeline is { } pipeline)
        {
            parameters["pipeline"] = pipeline;
        }

        var action = enriched.Merged is null ? Action : WriteAction.Index;
        output.Write(LineStarts[(int)action]);
        JsonWriter.Write(parameters, output);
        output.Write("}\n"u8);
        output.Append(enriched.Source);
        output.Write("\n"u8);
    }

    private Value? Parameter(string name, MapValue parameters)
    {
        if (name == MetadataKeys.Index)
        {
            return Destination.Index;
        }

        var fromActionLine = parameters[name];
        if (fromActionLine is not (null or NullValue))
        {
            return fromActionLine;
        }

        var queryHasDefault = name is "routing" or "_source" or "_source_includes" or "_source_excludes";
        return queryHasDefault && Target[name] is { } fromQuery ? new TextValue(fromQuery) : null;
    }

    private bool Creates(MapValue parameters) =>
        Action == WriteAction.Create || (Action == WriteAction.Index && parameters["op_type"]?.AsText() == "create");

    private MapValue ReadParameters() => ParametersJson.Length == "{}".Length ? [] : new MapValue(ParametersJson);
}
