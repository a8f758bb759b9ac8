using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>set</c>: writes a value, or a copy of another field.</summary>
internal sealed class SetProcessor : IProcessor
{
    private readonly TemplatedPath _field;
    private readonly FieldPath? _copyFrom;
    private readonly TemplatedValue? _value;
    private readonly bool _override;
    private readonly bool _ignoreEmpty;

    public SetProcessor(ProcessorConfig config)
    {
        _field = new TemplatedPath(config.RequiredString("field"));
        _copyFrom = config.OptionalPath("copy_from");
        var escape = config.TemplatesAreEscaped();
        if (_copyFrom is null) _value = new TemplatedValue(config.Required("value"), escape);
        else if (config.Optional("value") is not null) throw config.Error("copy_from", "cannot set both `copy_from` and `value` in the same processor");
        _override = config.OptionalBoolean("override") ?? true;
        _ignoreEmpty = config.Flag("ignore_empty_value");
    }

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        if (!_override && document.Get(field, ignoreMissing: true) is not null) return default;

        var value = _value?.For(document) ?? document.Get(_copyFrom!, _ignoreEmpty)?.Copy() ?? NullValue.Instance;

        // A value that is written out in the step is meant, even if it is empty.
        var mayBeSkipped = _ignoreEmpty && _value is null or { IsTemplate: true };
        if (!(mayBeSkipped && value is NullValue or TextValue { Length: 0 })) document.Set(field, value);
        return default;
    }
}
