using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Puts a page's phrases into stacks: lines that stand one under another, as in a column.</summary>
internal static class TextStacks
{
    // In ems: the widest pitch within a stack, and the widest between lines that the content does not draw in turn.
    private const float WidestPitch = 3.3f,
        WidestLoosePitch = 1.7f;

    // In ems: how far a piece that is drawn later may stand from the rest of its line.
    private const float WidestLooseGap = 1.2f;

    // Stacks and lines are compared in pairs. On a page with more, they stay as the content draws them.
    private const int MostCompared = 600;

    public static List<List<Row>> Find(List<Phrase> phrases)
    {
        var stacks = new List<List<Row>>();
        foreach (var row in JoinLoosePieces(RowsOf(phrases)))
        {
            if (stacks is [.., var last] && Follows(last[^1], row))
            {
                last.Add(row);
            }
            else
            {
                stacks.Add([row]);
            }
        }

        if (stacks.Count is > 1 and <= MostCompared)
        {
            JoinLooseStacks(stacks);
        }

        return stacks;
    }

    private static List<Row> RowsOf(List<Phrase> phrases)
    {
        var rows = new List<Row>(phrases.Count);
        foreach (var phrase in phrases)
        {
            if (phrase.IsTaken)
            {
                continue;
            }

            var goesOn = rows is [.., var last] && last.Last.Line == phrase.Line && !AreInColumns(last.Last, phrase);
            if (goesOn)
            {
                rows[^1].Add(phrase);
            }
            else
            {
                rows.Add(new Row(phrase));
            }
        }

        return rows;
    }

    private static bool AreInColumns(Phrase left, Phrase right)
    {
        if (left.Tag?.Block is { } one && right.Tag?.Block is { } other)
        {
            return one != other;
        }

        // A note in the margin is smaller than the line beside it.
        var (small, large) = left.Size < right.Size ? (left, right) : (right, left);
        var isSmaller = small.Size < 0.9f * large.Size;
        var hasNote = isSmaller && RunningText.IsLong(large) && Wording.CountLetters(small.Text) > 1;
        return hasNote || left.IsProse || right.IsProse;
    }

    // A field's value, or a word in another font, may be drawn long after its line.
    private static List<Row> JoinLoosePieces(List<Row> rows)
    {
        if (rows.Count > MostCompared)
        {
            return rows;
        }

        for (var index = 0; index < rows.Count; index++)
        {
            var piece = rows[index];
            if (piece.Main.IsProse || piece.First.Kind is LineKind.Turned)
            {
                continue;
            }

            if (HostOf(piece, rows) is not { } host)
            {
                continue;
            }

            piece.Phrases.ForEach(host.Add);
            host.Sort();
            rows.RemoveAt(index--);
        }

        return rows;
    }

    private static Row? HostOf(Row piece, List<Row> rows)
    {
        var isField = piece.First.Kind is LineKind.Field;
        if (!isField && RunningText.IsLong(piece.Main))
        {
            return null;
        }

        var host = (Row?)null;
        var nearest = isField ? float.PositiveInfinity : WidestLooseGap * piece.Size;
        var text = piece.First.Text;
        var isBox = Labels.IsCheckBox(text[0]) || Labels.IsBullet(text[0]) || Labels.IsItemNumber(text);
        if (isBox && piece.First.Count == 1 && !isField)
        {
            nearest *= 3;
        }

        foreach (var row in rows)
        {
            if (Math.Abs(row.Baseline - piece.Baseline) > 0.6f * piece.Size || row == piece)
            {
                continue;
            }

            if (row.First.Kind is LineKind.Turned || (!isField && !IsAlike(row, piece, isBox)))
            {
                continue;
            }

            // A label stands before a value, and after a box.
            var gap = -row.Box.SharedWidth(piece.Box);
            if (isField && row.Left > piece.Left != isBox)
            {
                gap += 4 * piece.Size;
            }

            if (gap < nearest && (isField || HasRoomFor(row, piece)))
            {
                host = row;
                nearest = gap;
            }
        }

        return host;
    }

    private static bool IsAlike(Row row, Row piece, bool isLabel) =>
        isLabel
            ? row.Left > piece.Left
            : row.Main.IsLevelWith(piece.Main) && !row.Main.IsProse && piece.Size / row.Size is > 0.6f and < 1.2f;

    private static bool HasRoomFor(Row row, Row piece) =>
        row.Phrases.TrueForAll(phrase => phrase.Box.SharedWidth(piece.Box) < piece.Size / 2);

    private static bool Follows(Row above, Row row)
    {
        if (above.First.Kind is LineKind.Turned || row.First.Kind is LineKind.Turned)
        {
            var line = row.First.Line;
            var isNext = line == above.First.Line + 1 && !row.First.Page.Lines[line].StartsParagraph;
            return above.First.Kind == row.First.Kind && isNext;
        }

        return row.PitchFrom(above) is > 0.5f and < WidestPitch && row.Box.SharedWidth(above.Box) > -row.Size;
    }

    // The content may draw columns line by line across the page, or a paragraph from its bottom up.
    private static void JoinLooseStacks(List<List<Row>> stacks)
    {
        var byTop = stacks.FindAll(stack => stack[0].First.Kind is not LineKind.Turned);
        byTop.Sort(static (one, other) => one[0].Baseline.CompareTo(other[0].Baseline));
        for (var index = 1; index < byTop.Count; index++)
        {
            var stack = byTop[index];
            var first = byTop[index][0];
            var host = (List<Row>?)null;
            var nearest = float.PositiveInfinity;
            for (var earlier = 0; earlier < index; earlier++)
            {
                if (byTop[earlier] is not [.., var last] || last.Box.SharedWidth(first.Box) <= 0)
                {
                    continue;
                }

                var pitch = first.PitchFrom(last);
                if (pitch > 0.5f && pitch < nearest)
                {
                    host = byTop[earlier];
                    nearest = pitch;
                }
            }

            if (host is null || !IsSameColumn(host[^1], first, nearest))
            {
                continue;
            }

            host.AddRange(stack);
            stack.Clear();
        }

        stacks.RemoveAll(static stack => stack.Count == 0);
    }

    private static bool IsSameColumn(Row above, Row row, float pitch)
    {
        var isAligned =
            Math.Abs(above.Left - row.Left) < 3 * row.Size || Math.Abs(above.Box.CenterX - row.Box.CenterX) < row.Size;
        if (above.Main.IsProse && row.Main.IsProse && isAligned && pitch < WidestPitch)
        {
            return true;
        }

        return pitch < WidestLoosePitch && isAligned && Math.Abs(above.Size - row.Size) < row.Size / 12;
    }
}
