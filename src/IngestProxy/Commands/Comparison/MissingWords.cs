namespace IngestProxy.Commands.Comparison;

/// <summary>
/// Finds the words that are really lost. A word that the proxy gives less often can still be found, and one that the
/// cluster has glued together or torn apart was never on the page.
/// </summary>
internal static class MissingWords
{
    // Anything longer is base64 or the like, which nobody searches for.
    private const int LongestWord = 40;

    private const int MostPieces = 12;

    /// <returns>Their places among the cluster's words, in order.</returns>
    public static List<int> Find(List<string> cluster, List<string> proxy)
    {
        var known = proxy.ToHashSet();
        var unknown = cluster.Where(word => !known.Contains(word)).ToHashSet();
        unknown.RemoveWhere(word =>
            IsNoWord(word) || IsTwoWords(word, known) || known.Contains(WithoutOverprint(word))
        );
        if (unknown.Count == 0)
        {
            return [];
        }

        HashSet<string> glued = [];
        ForEachJoin(proxy, unknown, (whole, _, _) => glued.Add(whole));
        var isPiece = new bool[cluster.Count];
        ForEachJoin(cluster, known, (_, first, count) => isPiece.AsSpan(first, count).Fill(true));
        unknown.ExceptWith(glued);
        return [.. Enumerable.Range(0, cluster.Count).Where(at => !isPiece[at] && unknown.Contains(cluster[at]))];
    }

    // One Latin letter is a bullet, a label or a code.
    private static bool IsNoWord(string word) =>
        word.Length > LongestWord || (word is [< '\u0250' and var only] && !char.IsDigit(only));

    // Two cells or lines that the cluster has glued together need not follow each other in the proxy's text.
    private static bool IsTwoWords(string word, HashSet<string> known)
    {
        const int ShortestPart = 4;
        var lookup = known.GetAlternateLookup<ReadOnlySpan<char>>();
        for (var cut = 1; cut < word.Length; cut++)
        {
            var isLongOnBothSides =
                cut >= ShortestPart && word.Length - cut >= ShortestPart && char.IsLetter(word[cut]);
            var isSeam = isLongOnBothSides || char.IsDigit(word[cut - 1]) != char.IsDigit(word[cut]);
            if (isSeam && lookup.Contains(word.AsSpan(0, cut)) && lookup.Contains(word.AsSpan(cut)))
            {
                return true;
            }
        }

        return false;
    }

    // Bold that is made by printing each letter twice comes as "bboolldd".
    private static string WithoutOverprint(string word) =>
        char.IsLetter(word[0]) && word.Chunk(2).All(pair => pair is [var first, var second] && first == second)
            ? string.Concat(word.Chunk(2).Select(pair => pair[0]))
            : word;

    // Tells of each run of words that, written together, is one of the wanted ones.
    private static void ForEachJoin(List<string> words, HashSet<string> wanted, Action<string, int, int> found)
    {
        var lookup = wanted.GetAlternateLookup<ReadOnlySpan<char>>();
        Span<char> joined = stackalloc char[LongestWord];
        for (var first = 0; first < words.Count; first++)
        {
            var length = 0;
            for (var count = 1; count <= MostPieces && first + count <= words.Count; count++)
            {
                var word = words[first + count - 1];
                if (!word.TryCopyTo(joined[length..]))
                {
                    break;
                }

                length += word.Length;
                if (count > 1 && lookup.TryGetValue(joined[..length], out var whole))
                {
                    found(whole, first, count);
                }
            }
        }
    }
}
