using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

/// <summary>Finds the numbers that count the lines in the margin of a transcript, a pleading or a manuscript.</summary>
internal static class LineNumbers
{
    private const int FewestNumbers = 15;

    // Of the page's height: they run down most of it, which a list seldom does at an even pace.
    private const float LeastShare = 0.55f;

    /// <summary>Marks them as taken.</summary>
    public static void Remove(LayoutPage page, List<Phrase> phrases)
    {
        var numbers = new List<(Phrase Phrase, int Value)>();
        var textLeft = float.PositiveInfinity;
        foreach (var phrase in phrases)
        {
            if (phrase.IsTaken || phrase.Kind is not LineKind.Level || phrase.Tag?.Cell is not null)
            {
                continue;
            }

            if (phrase.Text.Length <= 4 && int.TryParse(phrase.Text, out var value))
            {
                numbers.Add((phrase, value));
            }
            else
            {
                textLeft = float.MinNative(textLeft, phrase.Left);
            }
        }

        if (numbers.Count < FewestNumbers)
        {
            return;
        }

        numbers.RemoveAll(number => number.Phrase.Right > textLeft);
        numbers.Sort(static (one, other) => one.Phrase.Baseline.CompareTo(other.Phrase.Baseline));
        if (numbers.Count < FewestNumbers)
        {
            return;
        }

        var top = numbers[0].Phrase;
        var bottom = numbers[^1].Phrase;
        var countsUp = numbers.Index().All(entry => entry.Item.Value == numbers[0].Value + entry.Index);
        if (!countsUp || bottom.Baseline - top.Baseline < LeastShare * page.Bounds.Height)
        {
            return;
        }

        // The numbers of a table's rows have several cells beside each, or lines between them.
        var stretch = top.Box.With(bottom.Box);
        var beside = phrases.FindAll(phrase => !phrase.IsTaken && phrase.Box.SharedHeight(stretch) > 0);
        var rules = page.Edges.AcrossBetween(top.Baseline, bottom.Baseline).Length;
        var isTable = beside.Count > 2.7f * numbers.Count || rules > numbers.Count / 2;
        var isList = beside.Sum(phrase => Wording.CountWords(phrase) - 1) < 2 * numbers.Count;
        if (!isTable && !isList)
        {
            numbers.ForEach(number => number.Phrase.IsTaken = true);
        }
    }
}
