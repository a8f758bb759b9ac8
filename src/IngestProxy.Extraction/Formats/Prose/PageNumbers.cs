namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// Counts pages by their breaks. A wrong number is worse than none, so it gives none where breaks are missing.
/// </summary>
internal static class PageNumbers
{
    // In characters: a full page of ordinary print, one of small print, and more than any print gets on one.
    private const int FullPage = 5_000,
        DensePage = 10_000,
        MoreThanAnyPage = 20_000;

    /// <param name="breaks">The start of the text, and then its breaks.</param>
    /// <param name="end">The length of the text at its end.</param>
    /// <param name="statedCount">How many pages the file says that it has.</param>
    /// <param name="isWhole">Whether the text was read to its end.</param>
    /// <returns>The page after each of the first breaks, as far as it can be trusted.</returns>
    public static List<int> Of(List<RecordedBreak> breaks, int end, int? statedCount, bool isWhole)
    {
        var numbers = Count(breaks);
        var count = numbers[^1];
        var isConfirmed = isWhole && count > 1 && statedCount == count;
        if (breaks.Exists(at => at.Kind is PageBreakKind.Rendered))
        {
            // Word misses some breaks, as in tables and before pictures. A count of 1 is one that was never updated.
            if (isWhole && statedCount > 1 && !isConfirmed)
            {
                return [];
            }

            return numbers[..FirstOverfull(breaks, numbers, end, isConfirmed ? MoreThanAnyPage : DensePage)];
        }

        // With only the author's breaks, any page may have run over into another.
        var lacksBreaks = !isWhole || statedCount > count || (count == 1 && statedCount != 1);
        var isOverfull = FirstOverfull(breaks, numbers, end, isConfirmed ? MoreThanAnyPage : FullPage) < breaks.Count;
        return lacksBreaks || isOverfull ? [] : numbers;
    }

    private static List<int> Count(List<RecordedBreak> breaks)
    {
        List<int> numbers = new(breaks.Count);
        var page = 1;
        var isAtTop = true;
        var wasForced = false;
        foreach (var (_, kind, followsText) in breaks)
        {
            if (followsText)
            {
                isAtTop = false;
                wasForced = false;
            }

            var step = kind switch
            {
                PageBreakKind.None => 0,
                PageBreakKind.Rendered => wasForced ? 0 : 1,
                PageBreakKind.UnlessAtTop => isAtTop ? 0 : 1,
                PageBreakKind.ToOddPage => int.IsOddInteger(page) ? 2 : 1,
                PageBreakKind.ToEvenPage => int.IsEvenInteger(page) ? 2 : 1,
                _ => 1,
            };
            wasForced = kind is not PageBreakKind.Rendered && (wasForced || step > 0);
            isAtTop |= step > 0;
            numbers.Add(page += step);
        }

        return numbers;
    }

    // The break that starts the first page with too much text, or the count of breaks if no page has.
    private static int FirstOverfull(List<RecordedBreak> breaks, List<int> numbers, int end, int mostCharacters)
    {
        for (int first = 0, next = 1; next <= breaks.Count; next++)
        {
            if (next < breaks.Count && numbers[next] == numbers[first])
            {
                continue;
            }

            var pageEnd = next < breaks.Count ? breaks[next].Start.Length : end;
            if (pageEnd - breaks[first].Start.Length > mostCharacters)
            {
                return first;
            }

            first = next;
        }

        return breaks.Count;
    }
}
