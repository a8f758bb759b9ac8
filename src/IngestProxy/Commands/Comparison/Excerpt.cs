using System.Text.RegularExpressions;

namespace IngestProxy.Commands.Comparison;

/// <summary>
/// One place in a file, as each side has read it. The parts alternate: shared text, words of that side alone, and so
/// on.
/// </summary>
internal sealed partial record Excerpt(string[] Cluster, string[] Proxy)
{
    private const int MostExcerpts = 3;
    private const int WordsAround = 8;
    private const int LongestRun = 24;
    private const int WidestGapInRun = 5;
    private const int FarthestAnchor = 40;
    private const int LongestPart = 120;

    /// <summary>The places with most missing words, in their order.</summary>
    /// <param name="cluster">Its words.</param>
    /// <param name="proxy">Its words.</param>
    /// <param name="missing">The places of those among the cluster's.</param>
    public static List<Excerpt> Of(PlacedWords cluster, PlacedWords proxy, List<int> missing)
    {
        if (missing.Count == 0)
        {
            return [];
        }

        var isMissing = missing.ToHashSet();
        var ofCluster = cluster.Words.ToHashSet();
        return
        [
            .. RunsOf(missing)
                .OrderByDescending(run => run.Count)
                .Take(MostExcerpts)
                .OrderBy(run => run[0])
                .Select(run =>
                {
                    var start = run[0] - WordsAround;
                    var end = Math.Min(run[^1], run[0] + LongestRun) + WordsAround + 1;
                    var there = PlaceInProxy(cluster.Words, proxy.Words, run[0]);
                    return new Excerpt(
                        Cut(cluster, start, end, isMissing.Contains),
                        Cut(proxy, there - WordsAround, there + (2 * WordsAround), at =>
                            !ofCluster.Contains(proxy.Words[at])
                        )
                    );
                }),
        ];
    }

    private static List<List<int>> RunsOf(List<int> places)
    {
        List<List<int>> runs = [];
        foreach (var place in places)
        {
            if (runs is not [.., var last] || place - last[^1] > WidestGapInRun)
            {
                runs.Add([]);
            }

            runs[^1].Add(place);
        }

        return runs;
    }

    // After the last two words before it that the proxy has too. Of several such places, the one about as far into the
    // text.
    private static int PlaceInProxy(List<string> cluster, List<string> proxy, int place)
    {
        var expected = (int)((long)place * proxy.Count / cluster.Count);
        for (var end = place; end >= 2 && end > place - FarthestAnchor; end--)
        {
            var first = cluster[end - 2];
            var second = cluster[end - 1];
            var after = Enumerable
                .Range(2, Math.Max(0, proxy.Count - 1))
                .Where(at => proxy[at - 1] == second && proxy[at - 2] == first);
            if (after.OrderBy(at => Math.Abs(at - expected)).FirstOrDefault() is > 0 and var found)
            {
                return found;
            }
        }

        return expected;
    }

    private static string[] Cut(PlacedWords text, int start, int end, Func<int, bool> isMarked)
    {
        (start, end) = (Math.Max(start, 0), Math.Min(end, text.Words.Count));
        List<string> parts = [start > 0 ? "… " : ""];
        for (var at = start; at < end; at++)
        {
            var between = at == start ? "" : Shown(text.Text[text.Places[at - 1].End..text.Places[at].Start]);
            var wasMarked = parts.Count % 2 == 0;
            var word = Shown(text.Text[text.Places[at]]);
            if (wasMarked && !isMarked(at))
            {
                parts.Add("");
            }

            parts[^1] += between;
            if (!wasMarked && isMarked(at))
            {
                parts.Add("");
            }

            parts[^1] += word;
        }

        if (parts.Count % 2 == 0)
        {
            parts.Add("");
        }

        if (end < text.Words.Count)
        {
            parts[^1] += " …";
        }

        return [.. parts];
    }

    private static string Shown(string text) =>
        SafeText.Readable(SafeText.Shortened(Spaces().Replace(text, " "), LongestPart));

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
