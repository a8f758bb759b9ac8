using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Judges whether the tags of a page are sound, and takes the order of reading from those that are.</summary>
internal static class PageTags
{
    // Of a page's characters. Headers and footers are not tagged.
    private const double LeastTaggedShare = 0.6;

    // Some writers tag each line as a paragraph, which shows in sentences that go on in the next one.
    private const int MostBrokenSentences = 2;

    private const int LongestAlternative = 2_000;

    /// <summary>Whether the tags cover the page, and its blocks are neither its lines nor the whole of it.</summary>
    public static bool AreSound(LayoutPage page)
    {
        const int MostLinesInOneBlock = 25;
        var tagged = 0;
        var all = 0;
        var blocks = 0;
        var broken = 0;
        var wrapped = 0;
        var last = (Tag?)null;
        var lastEnd = '.';
        foreach (var line in page.Lines)
        {
            var first = page.Words[line.First];
            var end = page.Words[line.First + line.Count - 1];
            all += end.End - first.Start;
            if (page.TagOf(end) is not { } tag)
            {
                continue;
            }

            if (tag.Block is not null || tag.Figure is not null)
            {
                tagged += end.End - first.Start;
            }

            var block = page.TagOf(first)?.Block;
            var goesOn = char.IsLower(lastEnd) && char.IsLower(page.Text[first.Start]) && !line.StartsParagraph;
            if (block != last)
            {
                blocks++;
            }

            if (goesOn && block == last)
            {
                wrapped++;
            }
            else if (goesOn && block is { Kind: TagKind.Paragraph or TagKind.Heading, Cell: null })
            {
                broken++;
            }

            (last, lastEnd) = (tag.Block, page.Text[end.End - 1]);
        }

        var isOneLump = blocks <= 1 && page.Lines.Count > MostLinesInOneBlock;
        return tagged >= LeastTaggedShare * all && !isOneLump && broken <= Math.Max(MostBrokenSentences, wrapped / 2);
    }

    /// <summary>Sets the order of the page's phrases, and adds its figures.</summary>
    public static void Apply(LayoutPage page, Tag?[] tags, List<Phrase> phrases)
    {
        // Twice the rank, so that what is not tagged can follow what the content draws before it.
        var ranks = RanksOf(tags);
        var order = -1;
        foreach (var phrase in phrases)
        {
            order = phrase.Tag is null ? order | 1 : 2 * ranks[phrase.Words[^1].MarkedContent];
            phrase.Order = order;
        }

        HashSet<Tag> seen = [];
        for (var number = 0; number < tags.Length; number++)
        {
            if (tags[number]?.Figure is not { } figure || !seen.Add(figure))
            {
                continue;
            }

            if (figure.Element.Text("Alt") is not { Length: > 0 } text)
            {
                continue;
            }

            page.Figures.Add((text[..Math.Min(text.Length, LongestAlternative)], 2 * ranks[number]));
        }
    }

    // The pieces of one block keep the order of their numbers.
    private static int[] RanksOf(Tag?[] tags)
    {
        var numbers = Enumerable.Range(0, tags.Length).Where(number => tags[number] is not null).ToList();
        var isSorted = true;
        for (var index = 1; index < numbers.Count && isSorted; index++)
        {
            isSorted = Compare(numbers[index - 1], numbers[index]) < 0;
        }

        // Elements within elements have no strict order, which a merge sort bears.
        if (!isSorted)
        {
            numbers = MergeSort(numbers, Compare);
        }

        var ranks = new int[tags.Length];
        for (var rank = 0; rank < numbers.Count; rank++)
        {
            ranks[numbers[rank]] = rank;
        }

        return ranks;

        int Compare(int one, int other) =>
            Tag.Compare(tags[one]!.Block ?? tags[one]!, tags[other]!.Block ?? tags[other]!) is not 0 and var order
                ? order
                : one - other;
    }

    private static List<int> MergeSort(List<int> items, Comparison<int> compare)
    {
        if (items.Count < 2)
        {
            return items;
        }

        var half = items.Count / 2;
        var left = MergeSort(items[..half], compare);
        var right = MergeSort(items[half..], compare);
        var merged = new List<int>(items.Count);
        for (int one = 0, other = 0; merged.Count < items.Count; )
        {
            var takesLeft = other == right.Count || (one < left.Count && compare(left[one], right[other]) <= 0);
            merged.Add(takesLeft ? left[one++] : right[other++]);
        }

        return merged;
    }
}
