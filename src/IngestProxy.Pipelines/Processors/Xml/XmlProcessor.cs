using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors.Xml;

/// <summary><c>xml</c>: parses the XML in a field and writes it as JSON, in one of two layouts.</summary>
internal sealed class XmlProcessor : IProcessor
{
    private readonly FieldPath _field;
    private readonly bool _ignoreMissing;
    private readonly bool _removeBinary;
    private readonly XmlTransform _transform;
    private readonly TransformRunner _parsing;

    public XmlProcessor(ProcessorConfig config, PipelineOptions options)
    {
        _field = config.RequiredPath("field");
        _ignoreMissing = config.Flag("ignore_missing");
        _removeBinary = config.Flag("remove_binary");
        _transform = new XmlTransform(config, options);
        _parsing = new TransformRunner(_transform, TransformStep.Of(config.Step, options));
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context) =>
        document.Get(_field, _ignoreMissing) switch
        {
            null when _ignoreMissing || _transform.Layout is FlatLayout => default,
            null => throw IngestException.IllegalArgument($"field [{_field}] is null, cannot parse XML"),
            var xml and (TextValue or BytesValue) => ParseAsync(xml, document, context),
            var other => throw IngestDocument.WrongType(_field, other, "java.lang.String"),
        };

    private async ValueTask ParseAsync(Value xml, IngestDocument document, IngestContext context)
    {
        if (_transform.Layout.Dialect is not null)
        {
            _transform.Input.CheckLength(xml);
            await _parsing.RunAsync(xml, document, context);
        }

        // The result may have taken the field's place.
        if (_removeBinary && document.Find(_field) == xml)
        {
            document.Remove(_field);
        }
    }
}
