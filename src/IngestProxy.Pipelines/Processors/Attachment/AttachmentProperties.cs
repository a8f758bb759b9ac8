using IngestProxy.Extraction;
using IngestProxy.Extraction.Details;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Results;

namespace IngestProxy.Pipelines.Processors.Attachment;

/// <summary>Reads the <c>properties</c> option, and the options that shape a property.</summary>
internal static class AttachmentProperties
{
    private static string ValidNames => ResultFields.AllNames.ToUpperInvariant();

    public static FieldSet Read(ProcessorConfig config)
    {
        if (config.OptionalList("properties") is not { } names)
        {
            return ResultFields.Default;
        }

        var fields = default(FieldSet);
        foreach (var entry in names)
        {
            var name = entry.AsText() ?? entry.ToString();
            var field = ResultFields.Find(name)
                ?? throw config.Error("properties", $"illegal field option [{name}]. valid values are [{ValidNames}]");
            fields = fields.With(field);
        }

        return fields;
    }

    public static PassageOptions ReadPassageOptions(ProcessorConfig config)
    {
        const string Chars = "passage_chars";
        const string Overlap = "passage_overlap";
        var options = new PassageOptions(
            config.OptionalInt32(Chars) ?? PassageOptions.Default.MaxChars,
            config.OptionalInt32(Overlap) ?? PassageOptions.Default.Overlap
        );
        if (options.MaxCharsFault is { } length)
        {
            throw config.Error(Chars, $"illegal value [{options.MaxChars}]. {length}.");
        }

        if (options.OverlapFault is { } overlap)
        {
            throw config.Error(Overlap, $"illegal value [{options.Overlap}]. {overlap}.");
        }

        return options;
    }
}
