using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>A step that changes a string, or each string of a list: <c>trim</c> and <c>gsub</c>.</summary>
internal sealed class TextProcessor(ProcessorConfig config, Func<string, string> change) : IProcessor
{
    private readonly FieldPath _field = config.RequiredPath("field");
    private readonly FieldPath? _target = config.OptionalPath("target_field");
    private readonly bool _ignoreMissing = config.Flag("ignore_missing");

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        Value? changed = document.Get(_field, _ignoreMissing) switch
        {
            null => _ignoreMissing ? null : throw IngestException.IllegalArgument($"field [{_field}] is null, cannot process it."),
            TextValue text => new TextValue(change(text.Text)),
            ListValue list => new ListValue(list.Select(item => new TextValue(change(item.AsText() ?? throw new NotNativeException())))),
            var other => throw IngestDocument.WrongType(_field, other, "java.lang.String"),
        };
        if (changed is not null) document.Set(_target ?? _field, changed);
        return default;
    }
}
