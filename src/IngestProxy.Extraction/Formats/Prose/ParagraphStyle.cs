using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// What a style, or a paragraph itself, says of the paragraph's structure. Null is for what it leaves open.
/// </summary>
internal readonly record struct ParagraphStyle
{
    public const int BodyText = 0;

    // Real labels have a few characters, and one from a style is repeated for each of its paragraphs.
    private const int LongestLabel = 100;

    /// <summary>From 1, or <see cref="BodyText"/>.</summary>
    public int? HeadingLevel { get; init; }

    public bool? IsPreformatted { get; init; }

    /// <summary>Word's number of the list. Zero is none.</summary>
    public int? List { get; init; }

    /// <summary>The level within that list, from 0.</summary>
    public int? ListLevel { get; init; }

    /// <summary>The depth that a style such as "List Bullet 2" shows, though it has a list of its own.</summary>
    public int? ShownDepth { get; init; }

    /// <summary>OpenDocument's name of the style of its list.</summary>
    public string? ListStyle { get; init; }

    public bool? BreaksPageBefore { get; init; }

    public bool? BreaksPageAfter { get; init; }

    /// <summary>Word's outline levels are 0 to 8, and 9 for body text.</summary>
    public static int LevelOfOutline(int outline) => outline is >= 0 and < 9 ? outline + 1 : BodyText;

    /// <summary>This, with what it leaves open taken from another.</summary>
    public ParagraphStyle Over(in ParagraphStyle other) =>
        new()
        {
            HeadingLevel = HeadingLevel ?? other.HeadingLevel,
            IsPreformatted = IsPreformatted ?? other.IsPreformatted,
            List = List ?? other.List,
            ListLevel = ListLevel ?? other.ListLevel,
            ShownDepth = ShownDepth ?? other.ShownDepth,
            ListStyle = ListStyle ?? other.ListStyle,
            BreaksPageBefore = BreaksPageBefore ?? other.BreaksPageBefore,
            BreaksPageAfter = BreaksPageAfter ?? other.BreaksPageAfter,
        };

    /// <summary>Marks the open block, before its text.</summary>
    /// <param name="text">Where it is open.</param>
    /// <param name="label">Its number, or nothing for a bullet. Null if it is no item.</param>
    public void Mark(TextSink text, string? label)
    {
        if (HeadingLevel is > BodyText and int level)
        {
            text.MarkHeading(level);
        }
        else if (IsPreformatted is true && label is null)
        {
            text.MarkPreformatted(continuesLast: true);
        }

        if (label is null)
        {
            return;
        }

        var depth = Math.Max(ListLevel ?? 0, ShownDepth ?? 0);
        text.MarkListItem(depth, label.AsSpan(0, Math.Min(label.Length, LongestLabel)));
    }
}
