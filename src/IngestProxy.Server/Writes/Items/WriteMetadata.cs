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
    /// <summary>The id that an answer shows for a document that got none because it was never indexed.</summary>
    public const string GeneratedId = "auto-generated";

    // A pipeline sees one of these versions when a write names none.
    public const long AnyVersion = -3;
    public const long NoVersionYet = -4;

    /// <summary>Reads the metadata of a single write from its path and query.</summary>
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

    /// <param name="parameter">Returns a parameter of the write by its name, or null if there is none.</param>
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
            if (parameter(ParameterOf(key)) is { } value and not NullValue)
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

    /// <param name="metadata">The metadata that <see cref="Read(RequestTarget)"/> gave, before any step.</param>
    public static bool Creates(MapValue metadata) =>
        metadata[MetadataKeys.Version] is NumberValue { Int64: NoVersionYet };

    /// <summary>The parameters that must change for a write to have <paramref name="after"/> as its metadata.</summary>
    public static List<ParameterChange> Changes(MapValue before, MapValue after)
    {
        List<ParameterChange> changes = [];
        foreach (var key in MetadataKeys.All)
        {
            var oldValue = before[key] ?? NullValue.Instance;
            var newValue = after[key] ?? NullValue.Instance;
            if (!oldValue.SameAs(newValue))
            {
                changes.Add(new ParameterChange(ParameterOf(key), newValue is NullValue ? null : newValue));
            }
        }

        return changes;
    }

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
