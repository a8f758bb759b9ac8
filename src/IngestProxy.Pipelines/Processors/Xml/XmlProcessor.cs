using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary><c>xml</c>: parses the XML in a string field and writes it as JSON, in one of two layouts.</summary>
internal sealed class XmlProcessor : IProcessor
{
    private readonly FieldPath _field;
    private readonly bool _ignoreMissing;
    private readonly int _maxChars;
    private readonly IXmlLayout _layout;
    private readonly TransformRunner _parsing;

    public XmlProcessor(ProcessorConfig config, PipelineOptions options)
    {
        _field = config.RequiredPath("field");
        _ignoreMissing = config.Flag("ignore_missing");
        _maxChars = options.MaxXmlChars;
        var transform = new XmlTransform(config, options);
        _layout = transform.Layout;
        _parsing = new TransformRunner(transform, TransformStep.Of(config.Step, options));
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context) =>
        document.Get(_field, _ignoreMissing) switch
        {
            null when _ignoreMissing || _layout is FlatLayout => default,
            null => throw IngestException.IllegalArgument($"field [{_field}] is null, cannot parse XML"),
            TextValue when _layout.Dialect is null => default,
            TextValue text when text.IsLongerThan(_maxChars) => throw IngestException.IllegalArgument(
                $"field [{_field}] holds more than {_maxChars} characters of XML; "
                + $"raise {PipelineOptions.Section}:{nameof(PipelineOptions.MaxXmlChars)} to allow more"),
            TextValue text => _parsing.RunAsync(text, document, context),
            var other => throw IngestDocument.WrongType(_field, other, "java.lang.String"),
        };
}
