using System.Runtime.InteropServices;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Words on one baseline with no more than spaces between them: a line of a paragraph, or of a cell.</summary>
internal sealed class Phrase
{
    // In ems: how far letters reach above and below their baseline.
    public const float Ascent = 0.75f,
        Descent = 0.2f;

    private readonly int _textStart,
        _textLength;

    public Phrase(LayoutPage page, int first, int count, int line)
    {
        (Page, First, Count, Line, Order, Kind) = (page, first, count, line, first, page.Lines[line].Kind);
        var words = Words;
        var main = 0;
        var lead = 0;
        var left = words[0].Left;
        var right = words[0].Right;
        var bold = 0;
        var italic = 0;
        var monospace = 0;
        var all = 0;
        for (var index = 0; index < words.Length; index++)
        {
            // The main word is found by a vote in which each character counts for its size, and against any other.
            ref readonly var word = ref words[index];
            lead += word.Size == words[main].Size ? word.Length : -word.Length;
            if (lead < 0)
            {
                main = index;
                lead = -lead;
            }

            (left, right) = (float.MinNative(left, word.Left), float.MaxNative(right, word.Right));
            if (word.Length == 1 && count > 1)
            {
                continue;
            }

            all += word.Length;
            if (word.Look == FontLook.Plain)
            {
                continue;
            }

            if ((word.Look & FontLook.Bold) != 0)
            {
                bold += word.Length;
            }

            if ((word.Look & FontLook.Italic) != 0)
            {
                italic += word.Length;
            }

            if ((word.Look & FontLook.Monospace) != 0)
            {
                monospace += word.Length;
            }
        }

        (Baseline, Size, Tag) = (words[main].Baseline, words[main].Size, page.TagOf(words[^1]));
        Box = new Box(left, Baseline - (Ascent * Size), right, Baseline + (Descent * Size));
        (_textStart, _textLength) = (words[0].Start, words[^1].End - words[0].Start);
        Look =
            all == 0
                ? words[^1].Look
                : Mostly(FontLook.Bold, bold) | Mostly(FontLook.Italic, italic) | Mostly(FontLook.Monospace, monospace);

        FontLook Mostly(FontLook look, int length) => length * 10 >= all * 9 ? look : FontLook.Plain;
    }

    public LayoutPage Page { get; }

    /// <summary>Its place in <see cref="LayoutPage.Words"/>.</summary>
    public int First { get; }

    public int Count { get; }

    /// <summary>Its place in <see cref="LayoutPage.Lines"/>.</summary>
    public int Line { get; }

    /// <summary>Grows in the order of the structure tree, or without one in that of the content.</summary>
    public int Order { get; set; }

    public Box Box { get; }

    public float Left => Box.Left;

    public float Right => Box.Right;

    public float Baseline { get; }

    public float Size { get; }

    /// <summary>What nearly all its characters have.</summary>
    public FontLook Look { get; }

    public Tag? Tag { get; }

    public LineKind Kind { get; }

    /// <summary>Whether it is a line of running text, and so of no table without lines.</summary>
    public bool IsProse { get; set; }

    /// <summary>Whether a table has it, or it is left out.</summary>
    public bool IsTaken { get; set; }

    /// <summary>The first and the last column that it covers in the table that is being tried.</summary>
    public int Column { get; set; }

    public int LastColumn { get; set; }

    public ReadOnlySpan<Word> Words => CollectionsMarshal.AsSpan(Page.Words).Slice(First, Count);

    public ReadOnlySpan<char> Text => Page.Text.AsSpan(_textStart, _textLength);

    public bool IsBold => (Look & FontLook.Bold) != 0;

    public ReadOnlySpan<char> WordAt(Index index) => Page.TextOf(Words[index]);

    /// <summary>Some of its words, as a phrase of their own.</summary>
    public Phrase Slice(int start, int count) => new(Page, First + start, count, Line) { Order = Order };

    public bool IsLevelWith(Phrase other) =>
        Math.Abs(Baseline - other.Baseline) < 0.45f * float.MaxNative(Size, other.Size);
}
