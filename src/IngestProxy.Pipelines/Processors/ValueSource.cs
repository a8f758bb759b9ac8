using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>
/// What <c>set</c> and <c>append</c> write: their <c>value</c>, or a copy of the field in <c>copy_from</c>.
/// </summary>
internal sealed class ValueSource
{
    private readonly FieldPath? _copyFrom;
    private readonly TemplatedValue? _value;

    public ValueSource(ProcessorConfig config)
    {
        _copyFrom = config.OptionalPath("copy_from");
        var escape = config.TemplatesAreEscaped();
        if (_copyFrom is null)
        {
            _value = new TemplatedValue(config.Required("value"), escape);
        }
        else if (config.Optional("value") is not null)
        {
            throw config.Error("copy_from", "cannot set both `copy_from` and `value` in the same processor");
        }
    }

    /// <summary>Whether the value is written out in the step, and is not one template as a whole.</summary>
    public bool IsLiteral => _value is { IsTemplate: false };

    public Value For(IngestDocument document, IngestContext context, bool ignoreMissing)
    {
        // A copy shares its strings and costs little memory now, but it is written out in full with the document.
        var value = _value?.For(document) ?? document.Get(_copyFrom!, ignoreMissing) ?? NullValue.Instance;
        var wasAllocatedInFull = _value is { IsTemplate: true };
        if (!wasAllocatedInFull)
        {
            context.BudgetOf(document).Charge(ValueSize.Of(value));
        }

        return _value is null ? value.Copy() : value;
    }
}
