using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>trim</c>: removes the white space at both ends of a string, or of each string of a list.</summary>
internal sealed class TrimProcessor(ProcessorConfig config) : IProcessor
{
    private readonly TextField _field = new(config);

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        if (_field.Read(document) is not { } value)
        {
            return default;
        }

        var trimmed = TextField.Change(value, TextOperations.Trim);
        if (_field.WritesCopy)
        {
            context.BudgetOf(document).Charge(ValueSize.Of(trimmed));
        }

        document.Set(_field.Target, trimmed);
        return default;
    }
}
