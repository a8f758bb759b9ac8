using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Phrases that stand on one baseline, from left to right.</summary>
internal sealed class Row
{
    public Row(Phrase first) => (Phrases, Box, Main) = (new List<Phrase>(1) { first }, first.Box, first);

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

    public bool IsBold => Main.IsBold && (Count == 1 || Phrases.TrueForAll(part => part.IsBold || part.Text.Length < 5));

    /// <summary>Groups phrases by their baselines, from the top. The list is sorted in place.</summary>
    public static List<Row> Of(List<Phrase> phrases)
    {
        phrases.Sort(static (one, other) =>
            one.Baseline == other.Baseline ? one.First - other.First : one.Baseline < other.Baseline ? -1 : 1);
        List<Row> rows = [];
        foreach (var phrase in phrases)
        {
            if (rows is [.., var last] && last.Main.IsLevelWith(phrase)) last.Add(phrase);
            else rows.Add(new Row(phrase));
        }

        foreach (var row in rows) row.Sort();
        return rows;
    }

    public void Add(Phrase phrase)
    {
        Phrases.Add(phrase);
        Box = Box.With(phrase.Box);
        if (phrase.Text.Length > Main.Text.Length) Main = phrase;
    }

    public void Sort()
    {
        for (var index = 1; index < Count; index++)
        {
            if (Phrases[index].Left >= Phrases[index - 1].Left) continue;
            Phrases.Sort(static (one, other) =>
                one.Left == other.Left ? one.First - other.First : one.Left < other.Left ? -1 : 1);
            return;
        }
    }

    /// <summary>The distance from the baseline of a row above, in ems.</summary>
    public float PitchFrom(Row above) => (Baseline - above.Baseline) / float.MaxNative(Size, above.Size);
}
