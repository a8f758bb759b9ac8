using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Conditions;

/// <summary>
/// What Painless does with values. Where Painless would throw, these methods throw <see cref="NotNativeException"/>, so
/// that the error that a caller gets is the cluster's own.
/// </summary>
internal static class Painless
{
    public static bool IsTrue(Value value) => value is BoolValue truth ? truth.IsTrue : throw new NotNativeException();

    /// <summary><c>==</c>, which compares numbers of different types by their value.</summary>
    public static bool AreEqual(Value left, Value right) =>
        left is NumberValue && right is NumberValue ? Compare(left, right) == 0 : JavaEquals(left, right);

    public static int Compare(Value left, Value right) =>
        (left, right) switch
        {
            (NumberValue { Int64: { } first }, NumberValue { Int64: { } second }) => first.CompareTo(second),

            // Java turns an integer into a float, not a double, to compare it with one.
            (NumberValue { IsFloat: true } first, NumberValue { Int64: { } second }) => first.Double.CompareTo(
                (float)second
            ),
            (NumberValue { Int64: not null }, NumberValue { IsFloat: true }) => -Compare(right, left),
            (NumberValue first, NumberValue second) when IsPrimitive(first) && IsPrimitive(second) =>
                first.Double.CompareTo(second.Double),
            _ => throw new NotNativeException(),
        };

    public static Func<Value, bool> TypeTest(string type) =>
        type switch
        {
            "String" => value => value is TextValue,
            "List" or "Collection" => value => value is ListValue,
            "Map" => value => value is MapValue,
            "Number" => value => value is NumberValue,
            "Boolean" => value => value is BoolValue,
            _ => throw new NotNativeException(),
        };

    public static Value Member(Value owner, string key) =>
        owner is MapValue map ? map[key] ?? NullValue.Instance : throw new NotNativeException();

    /// <summary>
    /// Whether <see cref="Call"/> has a method of this name, for any receiver. The parser asks before there is a value
    /// to call it on, so a method that is added there must be added here too.
    /// </summary>
    public static bool HasMethod(string method) =>
        method
            is "containsKey"
                or "contains"
                or "isEmpty"
                or "size"
                or "length"
                or "equals"
                or "startsWith"
                or "endsWith";

    public static Value Call(Value receiver, string method, Value? argument) =>
        (receiver, method, argument) switch
        {
            (MapValue map, "containsKey", TextValue key) => map[key.Text] is not null,
            (MapValue map, "isEmpty", null) => map.Count == 0,
            (MapValue map, "size", null) => map.Count,
            (ListValue list, "contains", not null) => list.Any(item => JavaEquals(item, argument)),
            (ListValue list, "isEmpty", null) => list.Count == 0,
            (ListValue list, "size", null) => list.Count,
            (TextValue text, "isEmpty", null) => text.Length == 0,
            (TextValue text, "length", null) => text.Length,
            (TextValue text, "equals", not null) => text.SameAs(argument),
            (TextValue text, "contains", TextValue part) => Contains(text, part),
            (TextValue text, "startsWith", TextValue part) => TextOperations.StartsWith(text, part),
            (TextValue text, "endsWith", TextValue part) => TextOperations.EndsWith(text, part),
            _ => throw new NotNativeException(),
        };

    // A search can take as long as the product of both lengths, and cannot be interrupted.
    private static bool Contains(TextValue text, TextValue part)
    {
        const long MaxProduct = 1L << 28;
        if (!part.IsLongerThan(TextOperations.LongestPart))
        {
            return TextOperations.Contains(text, part.Text);
        }

        return (long)text.Length * part.Length <= MaxProduct
            ? text.Text.Contains(part.Text, StringComparison.Ordinal)
            : throw new NotNativeException();
    }

    // A condition sees maps and lists through read-only wrappers, which each engine compares in its own way.
    private static bool JavaEquals(Value left, Value right)
    {
        var isWrapped = left is MapValue or ListValue or BytesValue;
        if (isWrapped && left.GetType() == right.GetType())
        {
            throw new NotNativeException();
        }

        return left is not BytesValue && JavaEquality.AreEqual(left, right);
    }

    private static bool IsPrimitive(NumberValue number) => !number.IsInteger || number.Int64 is not null;
}
