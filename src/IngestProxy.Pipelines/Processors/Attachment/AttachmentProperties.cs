using IngestProxy.Extraction;
using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>The <c>properties</c> option.</summary>
internal static class AttachmentProperties
{
    private static readonly Dictionary<string, Field> ByName =
        Enum.GetValues<Field>().ToDictionary(ResultFields.NameOf, StringComparer.OrdinalIgnoreCase);

    public static FieldSet Read(ProcessorConfig config)
    {
        if (config.OptionalList("properties") is not { } names) return FieldSet.Default;

        var fields = default(FieldSet);
        foreach (var entry in names)
        {
            var name = entry.AsText() ?? entry.ToString();
            fields = ByName.TryGetValue(name, out var field)
                ? fields.With(field)
                : throw config.Error("properties", $"illegal field option [{name}]. valid values are [{string.Join(", ", ByName.Keys).ToUpperInvariant()}]");
        }

        return fields;
    }
}
