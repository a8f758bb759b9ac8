using System.Globalization;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes;

/// <summary>Translates between a document's metadata and the parameters of a write, in a query or on an action line.</summary>
internal static class WriteMetadata
{
    // What a pipeline sees when a write names no version.
    private const long AnyVersion = -3;

    /// <param name="parameter">A write's parameter by its name; null if it has none such.</param>
    public static MapValue Read(Func<string, Value?> parameter)
    {
        var metadata = new MapValue { [MetadataKeys.Id] = NullValue.Instance, [MetadataKeys.Version] = AnyVersion, [MetadataKeys.VersionType] = "internal" };
        foreach (var key in MetadataKeys.All)
        {
            if (parameter(ParameterOf(key)) is not NullValue and { } value) metadata[key] = Typed(key, value);
        }

        return metadata;
    }

    /// <summary>The parameters that must change for a write to have <paramref name="after"/> as its metadata. Null removes one.</summary>
    public static IEnumerable<(string Parameter, Value? Value)> Changes(MapValue before, MapValue after) =>
        MetadataKeys.All.Where(key => !(before[key] ?? NullValue.Instance).SameAs(after[key] ?? NullValue.Instance))
            .Select(key => (ParameterOf(key), after[key] is NullValue ? null : after[key]));

    private static string ParameterOf(string key) => key is MetadataKeys.Index or MetadataKeys.Id ? key : key[1..];

    // The cluster takes a number for an id, and a string for a version.
    private static Value Typed(string key, Value value) => value switch
    {
        MapValue => value.Copy(),
        TextValue text when MetadataKeys.IsNumeric(key) && long.TryParse(text.Text, CultureInfo.InvariantCulture, out var number) => number,
        NumberValue or BoolValue when !MetadataKeys.IsNumeric(key) => value.ToString(),
        _ => value,
    };
}
