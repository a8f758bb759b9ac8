using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>One action of a bulk, as slices of the request.</summary>
internal sealed class BulkItem : WriteItem
{
    // In the order of WriteAction.
    public static readonly string[] ActionNames = ["index", "create", "update", "delete"];
    private static readonly byte[][] LineStarts =
    [
        .. ActionNames.Select(name => Encoding.ASCII.GetBytes($"{{\"{name}\":")),
    ];

    // Those that the write which a merged update becomes takes over.
    private static readonly string[] KeptByMerge =
    [
        "_index",
        "_type",
        "_id",
        "pipeline",
        "require_alias",
        "list_executed_pipelines",
    ];
    private static readonly string[] ReplacedByMerge =
    [
        "routing",
        "retry_on_conflict",
        "if_seq_no",
        "if_primary_term",
        "_source",
    ];

    /// <summary>The bulk's, whose query has the defaults of some parameters.</summary>
    public required RequestTarget Target { get; init; }

    /// <summary>The object inside its action line, which is known to be well-formed.</summary>
    public required ReadOnlyMemory<byte> ParametersJson { get; init; }

    /// <summary>Where its lines stand in the bulk, with their line ends.</summary>
    public required Range Lines { get; init; }

    public string ActionName => ActionNames[(int)Action];

    /// <summary>The name of its entry in the answer.</summary>
    public string Operation => Creates(ReadParameters()) ? "create" : ActionName;

    public override Value? Parameter(string name) => Parameter(name, ReadParameters());

    public override MapValue ReadMetadata()
    {
        var parameters = ReadParameters();
        return WriteMetadata.Read(name => Parameter(name, parameters), Creates(parameters));
    }

    public override bool HasOnlyParametersOfMerge() =>
        ReadParameters().Keys.All(name => KeptByMerge.Contains(name) || ReplacedByMerge.Contains(name));

    /// <summary>Writes the two lines that the cluster gets for it once it is enriched.</summary>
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

        output.Write(LineStarts[(int)(enriched.Merged is null ? Action : WriteAction.Index)]);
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

        if (parameters[name] is not (null or NullValue) and var own)
        {
            return own;
        }

        var queryHasDefault = name is "routing" or "_source" or "_source_includes" or "_source_excludes";
        return queryHasDefault && Target[name] is { } shared ? new TextValue(shared) : null;
    }

    private bool Creates(MapValue parameters) =>
        Action == WriteAction.Create || (Action == WriteAction.Index && parameters["op_type"]?.AsText() == "create");

    private MapValue ReadParameters() => ParametersJson.Length == "{}".Length ? [] : new MapValue(ParametersJson);
}
