using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>All that the layout knows of a page. It holds nothing of its reader, and so can wait.</summary>
internal sealed class LayoutPage(int number)
{
    private int? _textHash;

    public int Number => number;

    public int TextHash => _textHash ??= Text.GetHashCode(StringComparison.Ordinal);

    /// <summary>Its lines, each with a line feed after it. The words of a line have one space between them.</summary>
    public string Text { get; set; } = "";

    public List<Word> Words { get; init; } = [];

    public List<SourceLine> Lines { get; init; } = [];

    /// <summary>
    /// Whether it gives only the paragraphs of its plain text: it is too full, or its glyphs have no known meaning.
    /// </summary>
    public bool IsPlain { get; init; }

    /// <summary>Whether it is the little text that a scan has of its own, which is never a heading.</summary>
    public bool IsStamp { get; set; }

    public PageFrame Frame { get; init; }

    public Box Bounds { get; set; }

    /// <summary>The lines that are drawn.</summary>
    public Rulings Rulings { get; set; } = Rulings.None;

    /// <summary>Those and the edges of shades.</summary>
    public Rulings Edges { get; set; } = Rulings.None;

    /// <summary>The bounds of paths that are part of a chart or a picture.</summary>
    public List<Box> Curves { get; } = [];

    public List<string> Addresses { get; } = [];

    /// <summary>The texts of its annotations.</summary>
    public List<string> Comments { get; } = [];

    /// <summary>The element of each number of marked content; null if the page has no sound tags.</summary>
    public Tag?[]? Tags { get; set; }

    /// <summary>The figures that have an alternative text, each with its <see cref="Phrase.Order"/>.</summary>
    public List<(string Text, int Order)> Figures { get; } = [];

    /// <summary>In the order of the content. Null for a page that is too full or too odd to be laid out.</summary>
    public List<Phrase>? Phrases { get; set; }

    public ReadOnlySpan<char> TextOf(in Word word) => Text.AsSpan(word.Start, word.Length);

    public Tag? TagOf(in Word word) =>
        Tags is { } tags && (uint)word.MarkedContent < (uint)tags.Length ? tags[word.MarkedContent] : null;
}
