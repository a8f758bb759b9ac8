using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

/// <summary>The rows at the edges of a page, among which are its running header, footer and number.</summary>
internal sealed class PageMargins
{
    // Of the page's height. A page's number may stand further in, where a small book is printed on large sheets.
    private const float MarginShare = 0.14f,
        NumberShare = 0.22f;

    private const int MostRows = 4,
        MostRowsOfHeader = 2,
        MostPhrasesInRow = 4;

    // In ems: the least room between the body and what runs above or below it.
    private const float LeastRoom = 0.7f;

    // A running text that is this much larger than the body is also a title.
    private const float TitleScale = 1.25f;

    // From the edge inwards.
    private readonly List<Candidate> _top,
        _bottom;

    private readonly TurnedMargins _turned;

    public PageMargins(LayoutPage page) =>
        (_top, _bottom, _turned) = (Find(page, Margin.Top), Find(page, Margin.Bottom), new TurnedMargins(page));

    /// <summary>What other pages compare their rows with. It keeps nothing else of this page alive.</summary>
    public IEnumerable<MarginRow> Rows => _top.Concat(_bottom).Select(row => row.Key).Concat(_turned.Rows);

    /// <summary>Marks the running rows as taken.</summary>
    /// <param name="near">The rows of the pages around this one.</param>
    /// <param name="bodySize">The size of the body's text.</param>
    public void Remove(List<MarginRow> near, float bodySize)
    {
        _turned.Remove(near);
        foreach (var side in (ReadOnlySpan<List<Candidate>>)[_top, _bottom])
        {
            var repeats = side.Select(row => RepeatsOf(row, near, bodySize)).TakeWhile(found => found.Any).ToList();

            // The header of a table that goes on repeats too, but has several cells, and its rows close by.
            var count = repeats.Count;
            while (count > 0 && !IsRunning(side[count - 1], repeats[count - 1]))
            {
                count--;
            }

            // A letterhead is kept where it first stands.
            if (count > MostRowsOfHeader && side == _top && repeats[count - 1].Before == 0)
            {
                continue;
            }

            foreach (var candidate in side[..count])
            {
                candidate.Row.Phrases.ForEach(phrase => phrase.IsTaken = true);
            }
        }
    }

    private static bool IsRunning(Candidate candidate, Repeats repeats)
    {
        if (candidate.StandsApart && (candidate.IsInMargin || candidate.Key.IsPageNumber))
        {
            return true;
        }

        if (candidate.Key.IsPageNumber)
        {
            return repeats.Before + repeats.After > 0;
        }

        // A row that is further in may be of the body, so it is kept where it first stands.
        var isAgain = repeats.Before > 0 && repeats.Before + repeats.After > 1;
        return isAgain && candidate is { StandsApart: true, Row.Count: 1 };
    }

    private static Repeats RepeatsOf(Candidate candidate, List<MarginRow> near, float bodySize)
    {
        var key = candidate.Key;
        var isTitle = key.Size > TitleScale * bodySize && !key.IsPageNumber;
        var before = 0;
        var after = 0;
        var counted = 0;
        foreach (var other in near)
        {
            if (other.Page == key.Page || !key.IsInPlaceOf(other) || key.IsOnCopyOf(other))
            {
                continue;
            }

            if (key.CountsOn(other))
            {
                counted++;
            }

            if (!key.Repeats(other, butForPageNumber: !isTitle))
            {
                continue;
            }

            if (other.Page < key.Page)
            {
                before++;
            }
            else
            {
                after++;
            }
        }

        // A title is kept where it first stands.
        var isNumber = key.IsPageNumber ? key.Size < 2 * bodySize : counted > 1 && !isTitle;
        var mayRun = before > 0 || (after > 0 && !isTitle) || (isNumber && candidate.IsOutermost);
        return new Repeats(before, after, mayRun);
    }

    private static List<Candidate> Find(LayoutPage page, Margin margin)
    {
        var bounds = page.Bounds;
        var found = new List<Candidate>();
        var isAtTop = margin is Margin.Top;
        if (bounds.Height <= 0)
        {
            return found;
        }

        List<Phrase> outer = [];
        var nextInward = float.PositiveInfinity;
        foreach (var phrase in page.Phrases ?? [])
        {
            if (phrase.Kind is not LineKind.Level)
            {
                continue;
            }

            if (Inward(phrase.Box) < NumberShare * bounds.Height)
            {
                outer.Add(phrase);
            }
            else
            {
                nextInward = float.MinNative(nextInward, Inward(phrase.Box));
            }
        }

        var rows = Row.Of(outer);
        if (!isAtTop)
        {
            rows.Reverse();
        }

        for (var index = 0; index < Math.Min(rows.Count, MostRows) && rows[index].Count <= MostPhrasesInRow; index++)
        {
            var row = rows[index];
            var isInMargin = Inward(row.Box) < MarginShare * bounds.Height;
            if (IsInGrid(row, page))
            {
                break;
            }

            var next = index + 1 < rows.Count ? Inward(rows[index + 1].Box) : nextInward;
            var room = next - Inward(row.Box) - row.Box.Height;
            found.Add(new Candidate(row, new MarginRow(row, page, margin), index == 0, isInMargin, room / row.Size));
        }

        return found;

        float Inward(Box box) => isAtTop ? box.Top - bounds.Top : bounds.Bottom - box.Bottom;
    }

    private static bool IsInGrid(Row row, LayoutPage page) =>
        row.Main.Tag?.Cell is not null
        || (
            row.Count > 1
            && page.Edges.HasRuleDown(row.First.Right, row.Phrases[1].Left, row.Box.CenterY)
            && page.Edges.HasRuleDown(row.First.Right, row.Phrases[1].Left, row.Box.Bottom + (1.5f * row.Size))
        );

    /// <summary>On how many pages a row stands before and after its own, and whether it may be a running one.</summary>
    private readonly record struct Repeats(int Before, int After, bool Any);

    private sealed record Candidate(Row Row, MarginRow Key, bool IsOutermost, bool IsInMargin, float Room)
    {
        public bool StandsApart => Room > LeastRoom;
    }
}
