using System.Xml;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary><c>xml</c>: parses the XML in a string field and writes it as JSON, in one of two layouts.</summary>
internal sealed class XmlProcessor : IProcessor
{
    private readonly FieldPath _field;
    private readonly bool _ignoreMissing;
    private readonly int _maxChars;
    private readonly int _maxDepth;
    private readonly IXmlLayout _layout;

    public XmlProcessor(ProcessorConfig config, PipelineOptions options)
    {
        _field = config.RequiredPath("field");
        _ignoreMissing = config.Flag("ignore_missing");
        (_maxChars, _maxDepth) = (options.MaxXmlChars, options.MaxXmlDepth);
        var target = config.OptionalPath("target_field");
        var removeEmpty = config.Flag("remove_empty_values") | config.Flag("ignore_empty_value");
        _layout = ChooseLayout(config, options.DefaultXmlLayout) == XmlLayout.Flat
            ? new FlatLayout(config, target, removeEmpty, options)
            : new NestedLayout(config, target ?? _field, removeEmpty, options);
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        switch (document.Get(_field, _ignoreMissing))
        {
            case null when _ignoreMissing || _layout is FlatLayout:
                break;
            case null:
                throw IngestException.IllegalArgument($"field [{_field}] is null, cannot parse XML");
            case TextValue text:
                if (_layout.Dialect is { } dialect && Parse(text, dialect) is { } tree) _layout.Write(tree, document);
                break;
            case var other:
                throw IngestDocument.WrongType(_field, other, "java.lang.String");
        }

        return default;
    }

    private static XmlLayout ChooseLayout(ProcessorConfig config, XmlLayout byDefault)
    {
        var (flatOption, nestedOption) =
            (FlatLayout.OwnOptions.FirstOrDefault(config.Has), NestedLayout.OwnOptions.FirstOrDefault(config.Has));
        var layout = config.OptionalString("layout") switch
        {
            "nested" => XmlLayout.Nested,
            "flat" => XmlLayout.Flat,
            null => flatOption is not null ? XmlLayout.Flat : nestedOption is not null ? XmlLayout.Nested : byDefault,
            var other => throw config.Error("layout", $"must be [nested] or [flat], got [{other}]"),
        };

        var (name, misplaced, others) = layout == XmlLayout.Flat
            ? ("flat", nestedOption, NestedLayout.OwnOptions)
            : ("nested", flatOption, FlatLayout.OwnOptions);
        if (misplaced is not null) throw config.Error(misplaced, $"is not supported with layout [{name}]");

        // They may still be there as null, which counts as absent.
        foreach (var option in others) config.Optional(option);
        return layout;
    }

    private XmlItem? Parse(TextValue value, XmlDialect dialect)
    {
        if (value.Length > _maxChars)
        {
            throw IngestException.IllegalArgument($"field [{_field}] holds more than {_maxChars} characters of XML; "
                + $"raise {PipelineOptions.Section}:{nameof(PipelineOptions.MaxXmlChars)} to allow more");
        }

        var text = JavaText.Trim(value.Text);
        if (text.StartsWith('\uFEFF')) text = JavaText.Trim(text[1..]);
        try
        {
            return JavaText.IsBlank(text) ? null : XmlTreeReader.Read(text, dialect, _maxDepth);
        }
        catch (XmlException fault)
        {
            throw IngestException.IllegalArgument(
                $"field [{_field}] contains invalid XML", new IngestException("xml_parse_exception", fault.Message));
        }
    }
}
