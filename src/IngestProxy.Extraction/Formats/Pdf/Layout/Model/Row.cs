using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Phrases that stand on one baseline, from left to right.</summary>
internal sealed class Row
{
    public Row(Phrase first)
    {
        Phrases = new List<Phrase>(1) { first };
        Box = first.Box;
        Main = first;
    }

    public List<Phrase> Phrases { get; }

    /// <summary>The longest phrase, whose baseline, size and look count as the row's.</summary>
    public Phrase Main { get; private set; }

    public Box Box { get; private set; }

    public float Left => Box.Left;

    public float Right => Box.Right;

    public float Baseline => Main.Baseline;

    public float Size => Main.Size;

    public FontLook Look => Main.Look;

    public Phrase First => Phrases[0];

    public Phrase Last => Phrases[^1];

    public int Count => Phrases.Count;

    /// <summary>A short label need not be.</summary>
    public bool IsBold => Main.IsBold && Phrases.TrueForAll(static part => part.IsBold || part.Text.Length < 5);

    public bool EndsSentence => Wording.EndsSentence(Last.Text);

    /// <summary>Whether its first word is short, small and raised, as the mark of a footnote is.</summary>
    public bool StartsWithRaisedMark =>
        First.Words[0] is { Length: <= 3 } word && word.Size < 0.88f * Size && word.Baseline < Baseline - (Size / 8);

    /// <summary>Groups phrases by their baselines, from the top. The list is sorted in place.</summary>
    public static List<Row> Of(List<Phrase> phrases)
    {
        SortBy(phrases, static phrase => phrase.Baseline);
        List<Row> rows = [];
        foreach (var phrase in phrases)
        {
            if (rows is [.., var last] && last.Main.IsLevelWith(phrase))
            {
                last.Add(phrase);
            }
            else
            {
                rows.Add(new Row(phrase));
            }
        }

        foreach (var row in rows)
        {
            row.Sort();
        }

        return rows;
    }

    public void Add(Phrase phrase)
    {
        Phrases.Add(phrase);
        Box = Box.With(phrase.Box);
        if (phrase.Text.Length > Main.Text.Length)
        {
            Main = phrase;
        }
    }

    public void Sort() => SortBy(Phrases, static phrase => phrase.Left);

    /// <summary>The distance from the baseline of a row above, in ems.</summary>
    public float PitchFrom(Row above) => (Baseline - above.Baseline) / float.MaxNative(Size, above.Size);

    // Most lists are in order already. Phrases with equal keys keep the order of the content.
    private static void SortBy(List<Phrase> phrases, Func<Phrase, float> key)
    {
        var sorted = 1;
        while (sorted < phrases.Count && key(phrases[sorted - 1]) <= key(phrases[sorted]))
        {
            sorted++;
        }

        if (sorted >= phrases.Count)
        {
            return;
        }

        var keys = new long[phrases.Count];
        for (var index = 0; index < keys.Length; index++)
        {
            const int StepsPerPoint = 256;
            keys[index] = ((long)(key(phrases[index]) * StepsPerPoint) << 32) + phrases[index].First;
        }

        keys.AsSpan().Sort(CollectionsMarshal.AsSpan(phrases));
    }
}
