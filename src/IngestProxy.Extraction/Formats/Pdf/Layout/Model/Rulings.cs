namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>A straight line: where it lies, and from where to where it runs.</summary>
internal readonly record struct Rule(float At, float Start, float End)
{
    public float Length => End - Start;

    public bool Covers(float place) => place >= Start && place <= End;
}

/// <summary>The lines of a page, sorted by where they lie and then by their starts.</summary>
internal sealed record Rulings(Rule[] Across, Rule[] Down)
{
    public static Rulings None { get; } = new([], []);

    /// <summary>The lines across the page between two heights.</summary>
    public ReadOnlySpan<Rule> AcrossBetween(float top, float bottom) => Between(Across, top, bottom);

    public bool HasRuleAcross(float top, float bottom, float x) => AnyCovers(Between(Across, top, bottom), x);

    public bool HasRuleDown(float left, float right, float y) => AnyCovers(Between(Down, left, right), y);

    private static bool AnyCovers(ReadOnlySpan<Rule> rules, float place)
    {
        foreach (var rule in rules)
        {
            if (rule.Covers(place))
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<Rule> Between(Rule[] rules, float from, float to)
    {
        var first = 0;
        var end = rules.Length;
        while (first < end)
        {
            var middle = (first + end) / 2;
            if (rules[middle].At < from)
            {
                first = middle + 1;
            }
            else
            {
                end = middle;
            }
        }

        while (end < rules.Length && rules[end].At <= to)
        {
            end++;
        }

        return rules.AsSpan(first..end);
    }
}
