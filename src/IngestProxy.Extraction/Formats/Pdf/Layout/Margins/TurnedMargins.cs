using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

/// <summary>
/// Running text that is turned against the rest of its page: a title along the edge, or the upright header of a page
/// whose table lies on its side.
/// </summary>
internal sealed class TurnedMargins
{
    // Of the page's width or height.
    private const float MarginShare = 0.12f;

    private const int MostPhrases = 8;

    private readonly List<(Phrase Phrase, MarginRow Key)> _found = [];

    public TurnedMargins(LayoutPage page)
    {
        var all = page.Bounds;
        var x = MarginShare * page.Bounds.Width;
        var y = MarginShare * page.Bounds.Height;
        var body = new Box(all.Left + x, all.Top + y, all.Right - x, all.Bottom - y);
        foreach (var phrase in page.Phrases ?? [])
        {
            if (phrase.Kind is not LineKind.Turned || body.HoldsMiddleOf(phrase.Box))
            {
                continue;
            }

            if (_found.Count < MostPhrases)
            {
                _found.Add((phrase, new MarginRow(new Row(phrase), page, Margin.Turned)));
            }
        }
    }

    public IEnumerable<MarginRow> Rows => _found.Select(found => found.Key);

    /// <summary>Marks as taken what stands in a margin of two other pages too, in whatever direction.</summary>
    public void Remove(List<MarginRow> near)
    {
        foreach (var (phrase, key) in _found)
        {
            var others = near.Where(other => !key.IsOnCopyOf(other) && key.Repeats(other, butForPageNumber: true));
            phrase.IsTaken = others.DistinctBy(other => other.Page).Count() > 1;
        }
    }
}
