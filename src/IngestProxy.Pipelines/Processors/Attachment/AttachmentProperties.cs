using IngestProxy.Extraction;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>The <c>properties</c> option.</summary>
internal static class AttachmentProperties
{
    private static string ValidNames => ResultFields.AllNames.ToUpperInvariant();

    public static FieldSet Read(ProcessorConfig config)
    {
        if (config.OptionalList("properties") is not { } names) return FieldSet.Default;

        var fields = default(FieldSet);
        foreach (var entry in names)
        {
            var name = entry.AsText() ?? entry.ToString();
            fields = fields.With(
                ResultFields.Find(name)
                    ?? throw config.Error("properties", $"illegal field option [{name}]. valid values are [{ValidNames}]"));
        }

        return fields;
    }
}
