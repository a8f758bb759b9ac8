using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

/// <summary>The rows at the top and the bottom of a page, among which are its running header, footer and number.</summary>
internal sealed class PageMargins
{
    // Of the page's height. A page's number may stand further in, where a small book is printed on large sheets.
    private const float MarginShare = 0.14f, NumberShare = 0.22f;

    private const int MostRows = 4, MostPhrasesInRow = 4;

    // In ems: the least room between the body and what runs above or below it.
    private const float LeastRoom = 0.7f;

    // A running text that is this much larger than the body is also a title.
    private const float TitleScale = 1.25f;

    // From the edge inwards.
    private readonly List<Candidate> _top, _bottom;

    public PageMargins(LayoutPage page) => (_top, _bottom) = (Find(page, isAtTop: true), Find(page, isAtTop: false));

    /// <summary>What other pages compare their rows with. It keeps nothing else of this page alive.</summary>
    public MarginRow[] Rows => [.. _top.Concat(_bottom).Select(candidate => candidate.Key)];

    /// <summary>Marks the running rows as taken.</summary>
    /// <param name="near">The rows of the pages around this one.</param>
    /// <param name="bodySize">The size of the body's text.</param>
    public void Remove(List<MarginRow> near, float bodySize)
    {
        foreach (var side in (ReadOnlySpan<List<Candidate>>)[_top, _bottom])
        {
            var count = 0;
            while (count < side.Count && IsRunning(side[count], near, bodySize)) count++;

            // The header of a table that goes on repeats too, but has its rows close by.
            while (count > 0 && !side[count - 1].StandsApart) count--;
            foreach (var candidate in side[..count]) candidate.Row.Phrases.ForEach(phrase => phrase.IsTaken = true);
        }
    }

    private static bool IsRunning(Candidate candidate, List<MarginRow> near, float bodySize)
    {
        var key = candidate.Key;
        var isTitle = key.Size > TitleScale * bodySize;
        if (key.IsPageNumber && candidate.IsOutermost && key.Size < 2 * bodySize) return true;

        var counted = 0;
        foreach (var other in near)
        {
            if (other.Page == key.Page || !key.IsInPlaceOf(other)) continue;

            // A title is kept where it first stands.
            if (isTitle && other.Page > key.Page) continue;
            if (key.Equals(other, butForPageNumber: !isTitle) && (candidate.IsInMargin || key.IsPageNumber)) return true;
            if (!isTitle && candidate.IsOutermost && key.CountsOn(other) && ++counted == 2) return true;
        }

        return false;
    }

    private static List<Candidate> Find(LayoutPage page, bool isAtTop)
    {
        var (bounds, found) = (page.Bounds, new List<Candidate>());
        List<Phrase> outer = [];
        var nextInward = float.PositiveInfinity;
        foreach (var phrase in page.Phrases ?? [])
        {
            if (phrase.Kind is not LineKind.Level) continue;
            if (Inward(phrase.Box) < NumberShare * bounds.Height) outer.Add(phrase);
            else nextInward = float.MinNative(nextInward, Inward(phrase.Box));
        }

        var rows = Row.Of(outer);
        if (!isAtTop) rows.Reverse();
        for (var index = 0; index < Math.Min(rows.Count, MostRows) && rows[index].Count <= MostPhrasesInRow; index++)
        {
            var row = rows[index];
            var isInMargin = Inward(row.Box) < MarginShare * bounds.Height;
            if ((!isInMargin && index > 0) || IsInGrid(row, page)) break;
            var room = (index + 1 < rows.Count ? Inward(rows[index + 1].Box) : nextInward) - Inward(row.Box) - row.Box.Height;
            var standsApart = room > LeastRoom * row.Size;
            found.Add(new Candidate(row, new MarginRow(row, page, isAtTop), index == 0, isInMargin, standsApart));
        }

        return found;

        float Inward(Box box) => isAtTop ? box.Top - bounds.Top : bounds.Bottom - box.Bottom;
    }

    private static bool IsInGrid(Row row, LayoutPage page) =>
        row.Main.Tag?.Cell is not null
        || (row.Count > 1 && page.Edges.HasRuleDown(row.First.Right, row.Phrases[1].Left, row.Box.CenterY)
            && page.Edges.HasRuleDown(row.First.Right, row.Phrases[1].Left, row.Box.Bottom + (1.5f * row.Size)));

    private sealed record Candidate(Row Row, MarginRow Key, bool IsOutermost, bool IsInMargin, bool StandsApart);
}
