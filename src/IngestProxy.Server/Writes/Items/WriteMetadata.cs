using System.Globalization;
using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// Translates between a document's metadata and the parameters of a write, in a query or on an action line.
/// </summary>
internal static class WriteMetadata
{
    /// <summary>In an answer, for a document that got no id because it was never indexed.</summary>
    public const string GeneratedId = "auto-generated";

    // What a pipeline sees when a write names no version.
    public const long AnyVersion = -3;
    public const long NoVersionYet = -4;

    /// <summary>Of a single write.</summary>
    public static MapValue Read(RequestTarget target) =>
        Read(
            name =>
                name switch
                {
                    MetadataKeys.Index => target.Segments[0],
                    MetadataKeys.Id => target.Segments.ElementAtOrDefault(2),
                    _ => target[name],
                },
            Creates(target)
        );

    /// <param name="parameter">A write's parameter by its name; null if it has none such.</param>
    /// <param name="creates">Whether the write fails if the document exists.</param>
    public static MapValue Read(Func<string, Value?> parameter, bool creates = false)
    {
        var metadata = new MapValue
        {
            [MetadataKeys.Id] = NullValue.Instance,
            [MetadataKeys.Version] = creates ? NoVersionYet : AnyVersion,
            [MetadataKeys.VersionType] = "internal",
        };
        foreach (var key in MetadataKeys.All)
        {
            if (parameter(ParameterOf(key)) is not NullValue and { } value)
            {
                metadata[key] = Typed(key, value);
            }
        }

        return metadata;
    }

    /// <summary>
    /// Adds the mapping type to an answer of the proxy's making, where the engine's clients demand one.
    /// </summary>
    public static MapValue WithType(MapValue answer, Engine engine)
    {
        if (engine.AnswersWithTypes)
        {
            answer["_type"] = "_doc";
        }

        return answer;
    }

    public static string? IdIn(MapValue metadata) => metadata[MetadataKeys.Id]?.AsText();

    public static bool Creates(RequestTarget target) =>
        target["op_type"] is { } type
            ? type.Equals("create", StringComparison.OrdinalIgnoreCase)
            : target.Segments is [_, "_create", _] or [_, "_doc"];

    /// <param name="metadata">As <see cref="Read(RequestTarget)"/> gave it, before any step.</param>
    public static bool Creates(MapValue metadata) =>
        metadata[MetadataKeys.Version] is NumberValue { Int64: NoVersionYet };

    /// <summary>The parameters that must change for a write to have <paramref name="after"/> as its metadata.</summary>
    public static List<ParameterChange> Changes(MapValue before, MapValue after) =>
        [
            .. MetadataKeys
                .All.Where(key => !(before[key] ?? NullValue.Instance).SameAs(after[key] ?? NullValue.Instance))
                .Select(key => new ParameterChange(ParameterOf(key), after[key] is NullValue ? null : after[key])),
        ];

    private static string ParameterOf(string key) => key is MetadataKeys.Index or MetadataKeys.Id ? key : key[1..];

    // The cluster takes a number for an id, and a string for a version.
    private static Value Typed(string key, Value value) =>
        value switch
        {
            MapValue => value.Copy(),
            TextValue text
                when MetadataKeys.IsNumeric(key)
                    && long.TryParse(text.Text, CultureInfo.InvariantCulture, out var number) => number,
            NumberValue or BoolValue when !MetadataKeys.IsNumeric(key) => value.ToString(),
            _ => value,
        };
}
