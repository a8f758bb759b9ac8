using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

internal enum TextKind
{
    Paragraph,
    Heading,
    Item,
    Preformatted,

    /// <summary>A footnote, or text that is turned, as a stamp in the margin is.</summary>
    Note,
}

/// <summary>A paragraph, or what looks like one until its kind is known.</summary>
internal sealed class TextBlock : PageBlock
{
    // In ems.
    private const float WidestSinglePitch = 1.6f;

    public TextBlock(Row first)
    {
        Rows = [first];
        Box = first.Box;
        Order = first.First.Order;
    }

    public List<Row> Rows { get; }

    public Row First => Rows[0];

    public Row Last => Rows[^1];

    public TextKind Kind { get; set; }

    /// <summary>A heading's level from 1, or an item's depth from 0.</summary>
    public int Level { get; set; }

    /// <summary>How many characters at its start are the label of an item.</summary>
    public int LabelLength { get; set; }

    /// <summary>The left and right edges of the column in which it stands.</summary>
    public (float Left, float Right) Column { get; init; }

    /// <summary>The distance from the baseline of the text above it in its column, in ems.</summary>
    public float PitchAbove { get; init; } = float.PositiveInfinity;

    public bool HasRoomAbove => PitchAbove > WidestSinglePitch;

    public override bool IsNote => Kind is TextKind.Note;

    public float Size => First.Size;

    public Tag? Tag => First.Main.Tag;

    /// <summary>Whether it stands level on the page, so that its place means something.</summary>
    public bool IsLevel => First.First.Kind is not LineKind.Turned;

    public int Length
    {
        get
        {
            var length = 0;
            foreach (var row in Rows)
            {
                foreach (var phrase in row.Phrases)
                {
                    length += phrase.Text.Length + 1;
                }
            }

            return length - 1;
        }
    }

    public void Add(Row row)
    {
        Rows.Add(row);
        Box = Box.With(row.Box);
    }

    public override string ToString() =>
        string.Join(' ', Rows.SelectMany(row => row.Phrases).Select(phrase => phrase.Text.ToString()));
}
