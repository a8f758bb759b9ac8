using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Makes the layout that a step's options ask for.</summary>
internal static class XmlLayouts
{
    /// <summary>
    /// The nested layout replaces the field that held the XML, if there is one and no target is named.
    /// </summary>
    public static IXmlLayout Create(ProcessorConfig config, FieldPath? field, PipelineOptions options)
    {
        var target = config.OptionalPath("target_field");
        var removeEmpty = config.Flag("remove_empty_values") | config.Flag("ignore_empty_value");
        return Choose(config, options.DefaultXmlLayout) == XmlLayout.Flat
            ? new FlatLayout(config, target, removeEmpty, options)
            : new NestedLayout(config, target ?? field, removeEmpty, options);
    }

    private static XmlLayout Choose(ProcessorConfig config, XmlLayout byDefault)
    {
        var flatOption = FlatLayout.OwnOptions.FirstOrDefault(config.Has);
        var nestedOption = NestedLayout.OwnOptions.FirstOrDefault(config.Has);
        var layout = config.OptionalString("layout") switch
        {
            "nested" => XmlLayout.Nested,
            "flat" => XmlLayout.Flat,
            null => flatOption is not null ? XmlLayout.Flat
            : nestedOption is not null ? XmlLayout.Nested
            : byDefault,
            var other => throw config.Error("layout", $"must be [nested] or [flat], got [{other}]"),
        };

        var (name, misplaced, others) =
            layout == XmlLayout.Flat
                ? ("flat", nestedOption, NestedLayout.OwnOptions)
                : ("nested", flatOption, FlatLayout.OwnOptions);
        if (misplaced is not null)
        {
            throw config.Error(misplaced, $"is not supported with layout [{name}]");
        }

        // They may still be there as null, which counts as absent.
        foreach (var option in others)
        {
            config.Optional(option);
        }

        return layout;
    }
}
