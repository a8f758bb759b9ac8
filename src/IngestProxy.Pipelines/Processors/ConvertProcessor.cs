using System.Globalization;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary>
/// <c>convert</c>: changes the type of a value, or of each item of a list. Java reads many more spellings of a number
/// than these, so every other value, and with it every failure, is left to the cluster.
/// </summary>
internal sealed partial class ConvertProcessor(ProcessorConfig config) : IProcessor
{
    // No longer string is a number or a boolean to this processor, so none is decoded.
    private const int LongestScalar = 100;

    private readonly FieldPath _field = config.RequiredPath("field");
    private readonly FieldPath? _target = config.OptionalPath("target_field");
    private readonly bool _ignoreMissing = config.Flag("ignore_missing");
    private readonly Func<Value, Value?> _convert = config.RequiredString("type").ToLowerInvariant() switch
    {
        "integer" => ToInteger,
        "long" => ToLong,
        "float" => ToFloat,
        "double" => ToDouble,
        "boolean" => ToBoolean,
        "string" => value =>
            value is TextValue ? value
            : Text(value) is { } text ? new TextValue(text)
            : null,
        "auto" => ToFitting,
        _ => throw new NotNativeException(),
    };

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var converted = document.Get(_field, _ignoreMissing) switch
        {
            null when _ignoreMissing => null,
            null => throw new NotNativeException(),
            ListValue list => new ListValue(list.Select(Convert)),
            var value => Convert(value),
        };
        if (converted is null)
        {
            return default;
        }

        if (_target is not null)
        {
            context.BudgetOf(document).Spend(ValueSize.Of(converted));
        }

        document.Set(_target ?? _field, converted);
        return default;
    }

    private Value Convert(Value value)
    {
        ValueLimit.Check();
        return _convert(value) ?? throw new NotNativeException();
    }

    private static string? Text(Value value) =>
        value is NullValue || (value is TextValue text && text.IsLongerThan(LongestScalar)) ? null : JavaText.Of(value);

    private static string? Real(Value value) => Text(value) is { } text && Decimal().IsMatch(text) ? text : null;

    private static long? Whole(Value value) =>
        Real(value) is { } text
        && long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static NumberValue? ToInteger(Value value) =>
        Whole(value) is >= int.MinValue and <= int.MaxValue and { } number ? new NumberValue(number) : null;

    private static NumberValue? ToLong(Value value) => Whole(value) is { } number ? NumberValue.OfLong(number) : null;

    private static NumberValue? ToFloat(Value value) =>
        Real(value) is { } text && float.Parse(text, CultureInfo.InvariantCulture) is var real && float.IsFinite(real)
            ? NumberValue.OfFloat(real)
            : null;

    private static NumberValue? ToDouble(Value value) =>
        Real(value) is { } text && double.Parse(text, CultureInfo.InvariantCulture) is var real && double.IsFinite(real)
            ? new NumberValue(real)
            : null;

    private static BoolValue? ToBoolean(Value value) =>
        Text(value)?.ToLowerInvariant() switch
        {
            "true" => BoolValue.True,
            "false" => BoolValue.False,
            _ => null,
        };

    // Text that starts with a letter is no number in any of Java's spellings, but for these two.
    private static Value? ToFitting(Value value) =>
        value is not TextValue text
            ? value
            : (Value?)ToBoolean(value)
                ?? ToInteger(value)
                ?? ToLong(value)
                ?? ToFloat(value)
                ?? (
                    StartsWithLetter(text) && Text(TextOperations.Trim(text)) is not ("NaN" or "Infinity")
                        ? value
                        : null
                );

    private static bool StartsWithLetter(TextValue text) =>
        new TextCursor(text, stackalloc char[2]).Peek() is [var first, ..] && char.IsAsciiLetter(first);

    [GeneratedRegex(@"\A[+-]?[0-9]{1,30}(?:\.[0-9]{1,30})?(?:[eE][+-]?[0-9]{1,3})?\z")]
    private static partial Regex Decimal();
}
