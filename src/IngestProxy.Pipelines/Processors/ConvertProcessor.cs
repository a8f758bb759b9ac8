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
    // A longer string is never a number or a boolean to this processor, so it is not decoded.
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
        "string" => ToText,
        "auto" => ToDetectedType,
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
            context.BudgetOf(document).Charge(ValueSize.Of(converted));
        }

        document.Set(_target ?? _field, converted);
        return default;
    }

    private Value Convert(Value value)
    {
        ValueLimit.Check();
        return _convert(value) ?? throw new NotNativeException();
    }

    private static string? ScalarText(Value value)
    {
        var isTooLong = value is TextValue text && text.IsLongerThan(LongestScalar);
        return value is NullValue || isTooLong ? null : JavaText.Of(value);
    }

    private static string? DecimalText(Value value) =>
        ScalarText(value) is { } text && Decimal().IsMatch(text) ? text : null;

    private static long? WholeNumber(Value value) =>
        long.TryParse(DecimalText(value), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;

    private static TextValue? ToText(Value value)
    {
        if (value is TextValue unchanged)
        {
            return unchanged;
        }

        return ScalarText(value) is { } text ? new TextValue(text) : null;
    }

    private static NumberValue? ToInteger(Value value)
    {
        var number = WholeNumber(value);
        return number is >= int.MinValue and <= int.MaxValue ? new NumberValue(number.Value) : null;
    }

    private static NumberValue? ToLong(Value value) =>
        WholeNumber(value) is { } number ? NumberValue.OfLong(number) : null;

    private static NumberValue? ToFloat(Value value)
    {
        if (DecimalText(value) is not { } text)
        {
            return null;
        }

        var number = float.Parse(text, CultureInfo.InvariantCulture);
        return float.IsFinite(number) ? NumberValue.OfFloat(number) : null;
    }

    private static NumberValue? ToDouble(Value value)
    {
        if (DecimalText(value) is not { } text)
        {
            return null;
        }

        var number = double.Parse(text, CultureInfo.InvariantCulture);
        return double.IsFinite(number) ? new NumberValue(number) : null;
    }

    private static BoolValue? ToBoolean(Value value) =>
        ScalarText(value)?.ToLowerInvariant() switch
        {
            "true" => BoolValue.True,
            "false" => BoolValue.False,
            _ => null,
        };

    private static Value? ToDetectedType(Value value)
    {
        if (value is not TextValue text)
        {
            return value;
        }

        var converted = (Value?)ToBoolean(value) ?? ToInteger(value) ?? ToLong(value) ?? ToFloat(value);
        if (converted is not null)
        {
            return converted;
        }

        // Text that starts with a letter is no number in any of Java's spellings, except these two words.
        var isSurelyText = StartsWithLetter(text) && ScalarText(TextOperations.Trim(text)) is not ("NaN" or "Infinity");
        return isSurelyText ? value : null;
    }

    private static bool StartsWithLetter(TextValue text) =>
        new TextCursor(text, stackalloc char[2]).Peek() is [var first, ..] && char.IsAsciiLetter(first);

    [GeneratedRegex(@"\A[+-]?[0-9]{1,30}(?:\.[0-9]{1,30})?(?:[eE][+-]?[0-9]{1,3})?\z")]
    private static partial Regex Decimal();
}
