using System.Xml;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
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
        _layout = XmlLayouts.Create(config, _field, options);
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

    private XmlItem? Parse(TextValue value, XmlDialect dialect)
    {
        if (value.IsLongerThan(_maxChars))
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
