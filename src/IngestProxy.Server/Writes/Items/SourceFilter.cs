using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// The part of a source that an update asks to see. Unlike in <see cref="FilterPath"/>, a pattern is matched against a
/// whole dotted path, and an object that is included stays even if all its members are excluded.
/// </summary>
internal sealed class SourceFilter(string[] includes, string[] excludes)
{
    /// <param name="option">The body's <c>_source</c>, which overrides the query's.</param>
    /// <param name="parameter">Gives a parameter of the update by its name.</param>
    /// <returns>Null if no source is asked for.</returns>
    public static SourceFilter? Of(Value? option, Func<string, Value?> parameter)
    {
        var source = option ?? parameter("_source");
        if (option is null && source is (null or TextValue))
        {
            return FromParameters(
                source?.AsText(),
                parameter("_source_includes")?.AsText(),
                parameter("_source_excludes")?.AsText()
            );
        }

        return source switch
        {
            MapValue lists => new(
                Patterns(lists["includes"] ?? lists["include"]),
                Patterns(lists["excludes"] ?? lists["exclude"])
            ),
            BoolValue flag => flag.IsTrue ? new([], []) : null,
            _ => new(Patterns(source), []),
        };
    }

    public MapValue Apply(MapValue source) => Filter(source, "", included: includes.Length == 0);

    private static SourceFilter? FromParameters(string? source, string? includes, string? excludes)
    {
        var asksForNothing = source is null && includes is null && excludes is null;
        if (asksForNothing || source == "false")
        {
            return null;
        }

        var patternsInSource = source == "true" ? null : source;
        return new SourceFilter(Split(includes ?? patternsInSource), Split(excludes));
    }

    private static string[] Split(string? list) => list?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static string[] Patterns(Value? list) => [.. list?.Strings() ?? []];

    // A key may have dots of its own, so a pattern can end inside it.
    private static bool Covers(string[] patterns, string path) =>
        Array.Exists(patterns, pattern => Wildcard.Matches(pattern, path) || Wildcard.Matches($"{pattern}.*", path));

    private MapValue Filter(MapValue map, string prefix, bool included)
    {
        var kept = new MapValue();
        foreach (var (key, member) in map)
        {
            var path = prefix + key;
            if (!Covers(excludes, path))
            {
                kept[key] = FilterMember(member, path, included || Covers(includes, path));
            }
        }

        return kept;
    }

    private Value? FilterMember(Value value, string path, bool included)
    {
        var filtered = value switch
        {
            MapValue map => Filter(map, $"{path}.", included),
            ListValue list => new ListValue(list.Select(item => FilterMember(item, path, included)).OfType<Value>()),
            _ => value,
        };
        var holdsIncludedMembers = filtered is MapValue { Count: > 0 } or ListValue { Count: > 0 };
        return included || holdsIncludedMembers ? filtered : null;
    }
}
