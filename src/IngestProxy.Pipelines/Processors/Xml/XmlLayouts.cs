using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary>Makes the layout that a step's options ask for.</summary>
internal static class XmlLayouts
{
    /// <summary>
    /// Makes the layout. If no target is named, the nested layout replaces <paramref name="field"/>, which held the
    /// XML.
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
        var flatOption = FlatLayout.ExclusiveOptions.FirstOrDefault(config.Has);
        var nestedOption = NestedLayout.ExclusiveOptions.FirstOrDefault(config.Has);
        var layout = config.OptionalString("layout") switch
        {
            "nested" => XmlLayout.Nested,
            "flat" => XmlLayout.Flat,
            null when flatOption is not null => XmlLayout.Flat,
            null when nestedOption is not null => XmlLayout.Nested,
            null => byDefault,
            var other => throw config.Error("layout", $"must be [nested] or [flat], got [{other}]"),
        };

        var isFlat = layout == XmlLayout.Flat;
        var misplacedOption = isFlat ? nestedOption : flatOption;
        if (misplacedOption is not null)
        {
            var name = isFlat ? "flat" : "nested";
            throw config.Error(misplacedOption, $"is not supported with layout [{name}]");
        }

        // The other layout's options may still be there as null, which counts as absent. Mark them as read.
        foreach (var option in isFlat ? NestedLayout.ExclusiveOptions : FlatLayout.ExclusiveOptions)
        {
            config.Optional(option);
        }

        return layout;
    }
}
