using System.Globalization;
using System.Text;

namespace IngestProxy.Pipelines.Java;

/// <summary>
/// A character class. Java's match whole code points and .NET's match UTF-16 units, so each is spelled out.
/// </summary>
internal sealed class CodePointSet
{
    private const int Last = 0x10FFFF;
    private const string High = @"[\uD800-\uDBFF]";
    private const string Low = @"[\uDC00-\uDFFF]";

    // In order, and neither overlapping nor adjacent.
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

    public static CodePointSet All { get; } = new((0, Last));

    public static CodePointSet Of(string characters) =>
        new(characters.Select(character => ((int)character, (int)character)));

    public static CodePointSet Where(Func<int, bool> holds) =>
        new(Enumerable.Range(0, Last + 1).Where(holds).Select(point => (point, point)));

    public CodePointSet Union(CodePointSet other) => new(_ranges.Concat(other._ranges));

    public CodePointSet Intersect(CodePointSet other) => Complement().Union(other.Complement()).Complement();

    public CodePointSet Complement() =>
        new(
            _ranges
                .Select(range => range.To + 1)
                .Prepend(0)
                .Zip(_ranges.Select(range => range.From - 1).Append(Last))
                .Where(gap => gap.First <= gap.Second)
        );

    /// <summary>One .NET atom that matches one code point of the set.</summary>
    public string ToPattern()
    {
        List<string> choices = [];
        if (Class(Within(0, 0xD7FF).Concat(Within(0xE000, 0xFFFF))) is { } basic)
        {
            choices.Add(basic);
        }

        var simple = choices.Count;

        foreach (var (from, to) in Within(0x10000, Last))
        {
            choices.AddRange(Pairs(from, to));
        }

        if (Class(Within(0xD800, 0xDBFF)) is { } high)
        {
            choices.Add($"{high}(?!{Low})");
        }

        if (Class(Within(0xDC00, 0xDFFF)) is { } low)
        {
            choices.Add($"(?<!{High}){low}");
        }

        return choices.Count == 0 ? "(?:(?!))"
            : choices.Count == simple ? choices[0]
            : $"(?:{string.Join('|', choices)})";
    }

    private static IEnumerable<string> Pairs(int from, int to)
    {
        var first = char.ConvertFromUtf32(from);
        var last = char.ConvertFromUtf32(to);
        if (first[0] == last[0])
        {
            return [Class([(first[0], first[0])]) + Class([(first[1], last[1])])];
        }

        string[] ends =
        [
            Class([(first[0], first[0])]) + Class([(first[1], 0xDFFF)]),
            Class([(last[0], last[0])]) + Class([(0xDC00, last[1])]),
        ];
        return last[0] - first[0] > 1 ? ends.Append(Class([(first[0] + 1, last[0] - 1)]) + Low) : ends;
    }

    private static string? Class(IEnumerable<(int From, int To)> ranges)
    {
        var text = new StringBuilder();
        foreach (var (from, to) in ranges)
        {
            text.Append(CultureInfo.InvariantCulture, $@"\u{from:X4}-\u{to:X4}");
        }

        return text.Length == 0 ? null : $"[{text}]";
    }

    private IEnumerable<(int From, int To)> Within(int from, int to) =>
        _ranges
            .Select(range => (From: Math.Max(range.From, from), To: Math.Min(range.To, to)))
            .Where(range => range.From <= range.To);
}
