using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Cuts a stack of lines into paragraphs. A pitch is the distance between two baselines, in ems.</summary>
internal sealed class ParagraphBreaks
{
    // The pitch of single spacing, and what the space between paragraphs adds to the usual pitch at least.
    private const float SinglePitch = 1.25f,
        LeastSpace = 0.25f;

    // How many lines above and below tell the edges of a line's column.
    private const int Reach = 4;

    // In ems: a stack that is narrower is no column of prose.
    private const float NarrowestColumn = 14;

    private readonly List<Row> _rows;
    private readonly BodyType _body;
    private readonly float _usualPitch;

    private ParagraphBreaks(List<Row> rows, BodyType body) =>
        (_rows, _body, _usualPitch) = (rows, body, UsualPitch(rows));

    public static void Split(List<Row> stack, BodyType body, List<PageBlock> blocks)
    {
        var breaks = new ParagraphBreaks(stack, body);
        var open = (TextBlock?)null;
        var hasTags = stack[0].First.Page.Tags is not null;
        var order = stack[0].First.Order;
        for (var index = 0; index < stack.Count; index++)
        {
            var row = stack[index];
            if (open is not null && (!open.IsLevel || !breaks.StartsParagraph(open, index)))
            {
                open.Add(row);
                continue;
            }

            blocks.Add(
                open = new TextBlock(row)
                {
                    Column = breaks.ColumnAt(index),
                    PitchAbove = index == 0 ? float.PositiveInfinity : row.PitchFrom(stack[index - 1]),
                    Order = hasTags ? row.First.Order : order,
                }
            );
        }
    }

    private static float UsualPitch(List<Row> rows)
    {
        const int MostSamples = 24;
        Span<float> pitches = stackalloc float[MostSamples];
        var count = 0;
        for (var index = 1; index < rows.Count && count < MostSamples; index++)
        {
            var above = rows[index - 1];
            var row = rows[index];
            var isWrap = IsSameSize(above, row) && GoesOn(above, row) && above.Box.Width > 0.7f * row.Box.Width;
            if (isWrap)
            {
                pitches[count++] = row.PitchFrom(above);
            }
        }

        pitches[..count].Sort();
        return count == 0 ? SinglePitch : pitches[(count - 1) / 2];
    }

    private static bool IsSameSize(Row above, Row row) => Math.Abs(above.Size - row.Size) < 0.07f * row.Size;

    private static bool AreCentered(Row above, Row row) => Math.Abs(above.Box.CenterX - row.Box.CenterX) < row.Size / 3;

    /// <summary>Whether the wording shows that a sentence goes on from one line to the next.</summary>
    private static bool GoesOn(Row above, Row row) =>
        Wording.StartsWithoutCapital(row.First.Text) && !above.EndsSentence;

    private (float Left, float Right) ColumnAt(int index)
    {
        var box = _rows[index].Box;
        var end = Math.Min(_rows.Count, index + Reach);
        for (var near = Math.Max(0, index - Reach); near < end; near++)
        {
            box = box.With(_rows[near].Box);
        }

        return (box.Left, box.Right);
    }

    private bool StartsParagraph(TextBlock open, int index)
    {
        var above = _rows[index - 1];
        var row = _rows[index];
        var pitch = row.PitchFrom(above);
        var goesOn = GoesOn(above, row);
        if (_body.IsCode(above) && _body.IsCode(row))
        {
            return !_body.IsCode(open.First);
        }

        var one = above.Main.Tag?.Block;
        var other = row.Main.Tag?.Block;
        if (one != other && one is not null && other is not null)
        {
            var isWrap = goesOn && other.Kind is TagKind.Paragraph && !IsShort(index);
            return !isWrap;
        }

        var isOneElement = one is not null && one == other;
        if (isOneElement && one!.Kind is TagKind.Heading)
        {
            return false;
        }

        if (!IsSameSize(above, row) && !(goesOn && above.Size / row.Size is > 0.8f and < 1.25f))
        {
            return true;
        }

        var isShort = IsShort(index);
        if (StartsItem(open, row, isShort || above.EndsSentence))
        {
            return true;
        }

        if (pitch > _usualPitch + LeastSpace && !IsOwnSpacing(open, index, pitch, isShort))
        {
            return true;
        }

        if (open.Rows.Count > 1 && pitch > above.PitchFrom(open.Rows[^2]) + LeastSpace && !goesOn)
        {
            return true;
        }

        if (ChangesLook(open, row, isShort, goesOn))
        {
            return true;
        }

        if (above.Count > 1 && row.Count > 1 && !goesOn)
        {
            return true;
        }

        if (goesOn)
        {
            return isShort && !Wording.StartsLower(row.First.Text);
        }

        if (isShort)
        {
            return !IsTitleOfLines(open, row);
        }

        return !isOneElement && ChangesIndent(open, row);
    }

    // Whether the next line's first word would have had room.
    private bool IsShort(int index)
    {
        var above = _rows[index - 1];
        var row = _rows[index];
        var (left, right) = ColumnAt(index);
        var word = row.First.Words[0];
        var isUnspaced = Characters.IsUnspaced(row.First.Text[0]) || row.First.Page.TextOf(word).Contains(' ');
        var needed = (isUnspaced ? 2.5f * row.Size : word.Right - word.Left) + (1.2f * row.Size);
        var isCentered = above.Left - left > row.Size && AreCentered(above, row);

        // The short lines of an address are all about as long as each other.
        var isPlain = above.Size < 1.15f * _body.Size && !above.IsBold;
        var isNarrow = right - left < NarrowestColumn * row.Size && isPlain && !GoesOn(above, row);
        return isNarrow || (isCentered ? right - left - above.Box.Width : right - above.Right) > needed;
    }

    // A title is broken where its author likes.
    private bool IsTitleOfLines(TextBlock open, Row row)
    {
        var above = open.Last;
        if (open.Rows.Count > 2 || row.Look != above.Look || above.EndsSentence)
        {
            return false;
        }

        if (Labels.DepthOfSectionNumber(row.First.WordAt(0)) > 0)
        {
            return false;
        }

        var standsOut = row.IsBold || row.Size > 1.1f * _body.Size;
        return row.Size > 1.3f * _body.Size || (standsOut && Wording.IsUnfinished(above.Last));
    }

    // A column may have text of two spacings, and large type has a spacing of its own.
    private bool IsOwnSpacing(TextBlock open, int index, float pitch, bool isShort)
    {
        if (isShort)
        {
            return false;
        }

        var above = _rows[index - 1];
        var row = _rows[index];
        if (open.Rows.Count > 1)
        {
            return Math.Abs(above.PitchFrom(open.Rows[^2]) - pitch) < LeastSpace / 2;
        }

        var isKeptUp = index + 1 < _rows.Count && Math.Abs(_rows[index + 1].PitchFrom(row) - pitch) < LeastSpace / 2;
        var isWrapped = above.Main.IsProse && row.Main.IsProse && !above.EndsSentence;
        return GoesOn(above, row) ? isKeptUp || pitch < 2 : isKeptUp && isWrapped;
    }

    private static bool StartsItem(TextBlock open, Row row, bool isAfterEnd)
    {
        var text = row.First.Text;
        if (Labels.IsBullet(text[0]) || Labels.IsCheckBox(text[0]))
        {
            return true;
        }

        if (row.StartsWithRaisedMark && isAfterEnd)
        {
            return true;
        }

        if (ListItems.LabelLength(row) == 0)
        {
            return false;
        }

        var isNextItem = ListItems.LabelLength(open.First) > 0 && row.Left < open.First.Left + row.Size;
        return isAfterEnd || isNextItem || open.Last.Last.Text[^1] is ';' || ListItems.HasTabAfterLabel(row);
    }

    private bool ChangesLook(TextBlock open, Row row, bool isShort, bool goesOn)
    {
        var above = open.Last;
        if (_body.IsCode(above) != _body.IsCode(row))
        {
            return isShort || above.EndsSentence;
        }

        if (above.IsBold == row.IsBold)
        {
            return false;
        }

        if (row.IsBold)
        {
            return !goesOn && (isShort || above.EndsSentence);
        }

        var startsBold = (row.First.Words[0].Look & FontLook.Bold) != 0;
        return open.First.IsBold && (isShort || (!goesOn && !startsBold));
    }

    // A first line is indented, or stands out to the left of the others.
    private static bool ChangesIndent(TextBlock open, Row row)
    {
        var above = open.Last;
        var step = (row.Left - above.Left) / row.Size;
        if (Math.Abs(step) < 0.7f || AreCentered(above, row))
        {
            return false;
        }

        if (open.Rows.Count == 1)
        {
            return step > 0 && ListItems.LabelLength(above) == 0 && above.EndsSentence;
        }

        return above.EndsSentence || (step < 0 && Math.Abs(row.Left - open.First.Left) < row.Size / 2);
    }
}
