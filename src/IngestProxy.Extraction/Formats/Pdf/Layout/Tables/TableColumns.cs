using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Finds the columns of rows of text from the white space that runs down between them.</summary>
internal static class TableColumns
{
    private const int MostColumns = 64;

    // In ems: a gap within a phrase that is wider than a space, and so may lie between two columns.
    private const float LeastGap = 0.42f;

    /// <summary>Gives each phrase its columns. A phrase that holds the text of two cells is cut.</summary>
    /// <returns>The extent of each column; none if there are too many.</returns>
    public static List<Rule> Assign(List<Row> rows)
    {
        var columns = FromNarrowest(rows);
        if (columns.Count > MostColumns)
        {
            return [];
        }

        foreach (var row in rows)
        {
            Place(row, columns, cuts: true);
        }

        for (var left = 0; left + 1 < columns.Count; )
        {
            if (AreApart(rows, left))
            {
                left++;
                continue;
            }

            columns[left] = columns[left] with { End = columns[left + 1].End };
            columns.RemoveAt(left + 1);
            foreach (var row in rows)
            {
                Place(row, columns, cuts: false);
            }
        }

        return columns;
    }

    // Narrow phrases come first, so that one that spans finds its columns there.
    private static List<Rule> FromNarrowest(List<Row> rows)
    {
        List<Phrase> list = [];
        foreach (var row in rows)
        {
            if (row.Count > 1)
            {
                list.AddRange(row.Phrases);
            }
        }

        var phrases = list.ToArray();
        Array.Sort(Array.ConvertAll(phrases, static phrase => phrase.Box.Width), phrases);
        List<Rule> columns = [];
        foreach (var phrase in phrases)
        {
            var (first, last) = Covered(columns, phrase.Left, phrase.Right);
            if (first > last)
            {
                columns.Insert(first, new Rule(0, phrase.Left, phrase.Right));
            }

            if (columns.Count > MostColumns)
            {
                break;
            }

            if (first != last)
            {
                continue;
            }

            var (_, start, end) = columns[first];
            columns[first] = new Rule(0, Math.Min(start, phrase.Left), Math.Max(end, phrase.Right));
        }

        return columns;
    }

    /// <summary>The columns that a stretch overlaps. For one in a gap, the last comes before the first.</summary>
    public static (int First, int Last) Covered(List<Rule> columns, float left, float right)
    {
        var first = 0;
        while (first < columns.Count && columns[first].End <= left)
        {
            first++;
        }

        var end = first;
        while (end < columns.Count && columns[end].Start < right)
        {
            end++;
        }

        return (first, end - 1);
    }

    private static void Place(Row row, List<Rule> columns, bool cuts)
    {
        for (var index = 0; index < row.Count; index++)
        {
            var phrase = row.Phrases[index];
            var (first, last) = Covered(columns, phrase.Left, phrase.Right);
            if (cuts && first < last && FindCut(phrase, columns) is > 0 and var cut)
            {
                row.Phrases.Insert(index + 1, phrase.Slice(cut, phrase.Count - cut));
                row.Phrases[index--] = phrase.Slice(0, cut);
                continue;
            }

            // Text in a gap heads the columns on both sides.
            if (first > last)
            {
                (first, last) = (Math.Max(last, 0), Math.Min(first, columns.Count - 1));
            }

            phrase.Column = first;
            phrase.LastColumn = last;
        }
    }

    private static int FindCut(Phrase phrase, List<Rule> columns)
    {
        const int MostWords = 64;
        var words = phrase.Words;
        if (words.Length > MostWords)
        {
            return 0;
        }

        var narrowest = float.MaxValue;
        for (var index = 1; index < words.Length; index++)
        {
            narrowest = Math.Min(narrowest, words[index].Left - words[index - 1].Right);
        }

        for (var index = 1; index < words.Length; index++)
        {
            var gap = words[index].Left - words[index - 1].Right;
            var before = Covered(columns, phrase.Left, words[index - 1].Right);
            var after = Covered(columns, words[index].Left, phrase.Right);
            if (before.First > before.Last || after.First > after.Last || before.Last >= after.First)
            {
                continue;
            }

            var isWider = gap > LeastGap * phrase.Size && (words.Length == 2 || gap > 1.4f * narrowest);
            var areNumbers = Wording.IsNumber(phrase.WordAt(index - 1)) && Wording.IsNumber(phrase.WordAt(index));
            var isFlush = Math.Abs(words[index].Left - columns[after.First].Start) < 0.3f;
            var startsCell = isFlush && before.First == before.Last && !Wording.StartsLower(phrase.WordAt(index));
            if (isWider || areNumbers || startsCell)
            {
                return index;
            }
        }

        return 0;
    }

    // Indents, and a header that is aligned otherwise than its column, make columns that no row has side by side.
    private static bool AreApart(List<Row> rows, int left)
    {
        var together = 0;
        var crossing = 0;
        foreach (var row in rows)
        {
            if (row.Count < 2)
            {
                continue;
            }

            var hasLeft = false;
            var hasRight = false;
            foreach (var phrase in row.Phrases)
            {
                hasLeft |= phrase.LastColumn == left;
                hasRight |= phrase.Column == left + 1;
                if (phrase.Column <= left && phrase.LastColumn > left)
                {
                    crossing++;
                }
            }

            if (hasLeft && hasRight)
            {
                together++;
            }
        }

        return together > 0 && together * 3 > crossing * 2;
    }
}
