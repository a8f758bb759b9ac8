using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>set</c>: writes a value, or a copy of another field.</summary>
internal sealed class SetProcessor(ProcessorConfig config) : IProcessor
{
    private readonly TemplatedPath _field = new(config.RequiredString("field"));
    private readonly ValueSource _source = new(config);
    private readonly bool _override = config.OptionalBoolean("override") ?? true;
    private readonly bool _ignoreEmpty = config.Flag("ignore_empty_value");

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        if (!_override && document.Get(field, ignoreMissing: true) is not null)
        {
            return default;
        }

        var value = _source.For(document, context, ignoreMissing: _ignoreEmpty);

        // A value that is written out in the step is set even if it is empty.
        var isIgnored = _ignoreEmpty && !_source.IsLiteral && value is NullValue or TextValue { Length: 0 };
        if (!isIgnored)
        {
            document.Set(field, value);
        }

        return default;
    }
}
