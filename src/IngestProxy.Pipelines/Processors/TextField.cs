using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>The field of a step that changes a string, or each string of a list: <c>trim</c> and <c>gsub</c>.</summary>
internal sealed class TextField
{
    private readonly FieldPath _field;
    private readonly bool _ignoreMissing;

    public TextField(ProcessorConfig config)
    {
        _field = config.RequiredPath("field");
        Target = config.OptionalPath("target_field") ?? _field;
        _ignoreMissing = config.Flag("ignore_missing");
    }

    public FieldPath Target { get; }

    /// <summary>Whether the result goes to another field, so that the document grows by the value's size.</summary>
    public bool WritesCopy => Target.Text != _field.Text;

    /// <summary>Applies a change to a string, or to each string of a list.</summary>
    /// <param name="value">A value that <see cref="Read"/> has returned.</param>
    /// <param name="change">Called for each string.</param>
    /// <exception cref="NotNativeException">A list holds something other than strings.</exception>
    public static Value Change(Value value, Func<TextValue, TextValue> change) =>
        value is ListValue list
            ? new ListValue(list.Select(item => change(item as TextValue ?? throw new NotNativeException())))
            : change((TextValue)value);

    /// <returns>A string or a list; null if the step has nothing to do.</returns>
    public Value? Read(IngestDocument document) =>
        document.Get(_field, _ignoreMissing) switch
        {
            null when _ignoreMissing => null,
            null => throw IngestException.IllegalArgument($"field [{_field}] is null, cannot process it."),

            // On their way to a worker, bytes would turn into a string.
            ListValue { UnopenedJson: null } list when list.Any(item => item is BytesValue) =>
                throw new NotNativeException(),
            var value and (TextValue or ListValue) => value,
            var other => throw IngestDocument.WrongType(_field, other, "java.lang.String"),
        };
}
