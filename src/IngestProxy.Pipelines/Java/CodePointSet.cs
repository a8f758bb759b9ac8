using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Java;

/// <summary>
/// A character class. A class in Java matches whole code points, and one in .NET matches UTF-16 units, so the
/// translation lists the members of each class explicitly.
/// </summary>
internal sealed class CodePointSet
{
    private const int MaxCodePoint = 0x10FFFF;
    private const string AnyHighSurrogate = @"[\uD800-\uDBFF]";
    private const string AnyLowSurrogate = @"[\uDC00-\uDFFF]";

    // The ranges are sorted, and neither overlap nor touch.
    private readonly List<(int From, int To)> _ranges = [];

    public CodePointSet(params IEnumerable<(int From, int To)> ranges)
    {
        foreach (var (from, to) in ranges.Order())
        {
            if (_ranges is [.., var previous] && from <= previous.To + 1)
            {
                _ranges[^1] = (previous.From, Math.Max(previous.To, to));
            }
            else
            {
                _ranges.Add((from, to));
            }
        }
    }

    public static CodePointSet All { get; } = new((0, MaxCodePoint));

    public static CodePointSet Of(string characters) =>
        new(characters.Select(character => ((int)character, (int)character)));

    public static CodePointSet Where(Func<int, bool> holds) =>
        new(Enumerable.Range(0, MaxCodePoint + 1).Where(holds).Select(point => (point, point)));

    public CodePointSet Union(CodePointSet other) => new(_ranges.Concat(other._ranges));

    public CodePointSet Intersect(CodePointSet other) => Complement().Union(other.Complement()).Complement();

    public CodePointSet Complement()
    {
        var gapStarts = _ranges.Select(range => range.To + 1).Prepend(0);
        var gapEnds = _ranges.Select(range => range.From - 1).Append(MaxCodePoint);
        return new(gapStarts.Zip(gapEnds).Where(gap => gap.First <= gap.Second));
    }

    /// <summary>Returns one .NET atom that matches one code point of the set.</summary>
    public string ToPattern()
    {
        List<string> choices = [];
        // 1. Code points that are one UTF-16 unit.
        if (ClassPattern(RangesWithin(0, 0xD7FF).Concat(RangesWithin(0xE000, 0xFFFF))) is { } basic)
        {
            choices.Add(basic);
        }

        var plainClassCount = choices.Count;

        // 2. Code points that are a surrogate pair.
        foreach (var (from, to) in RangesWithin(0x10000, MaxCodePoint))
        {
            choices.AddRange(SurrogatePairPatterns(from, to));
        }

        // 3. Surrogates that are not part of a pair.
        if (ClassPattern(RangesWithin(0xD800, 0xDBFF)) is { } high)
        {
            choices.Add($"{high}(?!{AnyLowSurrogate})");
        }

        if (ClassPattern(RangesWithin(0xDC00, 0xDFFF)) is { } low)
        {
            choices.Add($"(?<!{AnyHighSurrogate}){low}");
        }

        if (choices.Count == 0)
        {
            return "(?:(?!))"; // Matches nothing.
        }

        return choices.Count == plainClassCount ? choices[0] : $"(?:{string.Join('|', choices)})";
    }

    private static IEnumerable<string> SurrogatePairPatterns(int from, int to)
    {
        var first = char.ConvertFromUtf32(from);
        var last = char.ConvertFromUtf32(to);
        if (first[0] == last[0])
        {
            return [ClassPattern([(first[0], first[0])]) + ClassPattern([(first[1], last[1])])];
        }

        string[] ends =
        [
            ClassPattern([(first[0], first[0])]) + ClassPattern([(first[1], 0xDFFF)]),
            ClassPattern([(last[0], last[0])]) + ClassPattern([(0xDC00, last[1])]),
        ];
        var hasWholeBlocksBetween = last[0] - first[0] > 1;
        return hasWholeBlocksBetween
            ? ends.Append(ClassPattern([(first[0] + 1, last[0] - 1)]) + AnyLowSurrogate)
            : ends;
    }

    private static string? ClassPattern(IEnumerable<(int From, int To)> ranges)
    {
        var text = new StringBuilder();
        foreach (var (from, to) in ranges)
        {
            text.Append(CultureInfo.InvariantCulture, $@"\u{from:X4}-\u{to:X4}");
        }

        return text.Length == 0 ? null : $"[{text}]";
    }

    private IEnumerable<(int From, int To)> RangesWithin(int from, int to) =>
        _ranges
            .Select(range => (From: Math.Max(range.From, from), To: Math.Min(range.To, to)))
            .Where(range => range.From <= range.To);
}
