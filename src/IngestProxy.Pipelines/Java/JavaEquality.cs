using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Java;

/// <summary>Java's <c>equals</c>, to which an Integer and a Long of the same value differ.</summary>
internal static class JavaEquality
{
    // The cluster refuses a longer number, and here it would be scanned anew for each comparison.
    private const int LongestNumber = 1000;

    /// <exception cref="NotNativeException">One of the values is a number that the cluster would refuse.</exception>
    public static bool AreEqual(Value left, Value? right) =>
        (left, right) switch
        {
            (NumberValue first, NumberValue second)
                when Math.Max(first.Json.Length, second.Json.Length) > LongestNumber => throw new NotNativeException(),
            (NumberValue, NumberValue) => left.JavaType == right.JavaType && left.SameAs(right),
            (ListValue first, ListValue second) => first.Count == second.Count
                && first.Zip(second).All(pair => AreEqual(pair.First, pair.Second)),
            (MapValue first, MapValue second) => HaveEqualMembers(first, second),
            _ => left.SameAs(right),
        };

    // Inside AreEqual, this closure would be allocated for every comparison, of maps or not.
    private static bool HaveEqualMembers(MapValue first, MapValue second) =>
        first.Count == second.Count && first.All(member => AreEqual(member.Value, second[member.Key]));
}
