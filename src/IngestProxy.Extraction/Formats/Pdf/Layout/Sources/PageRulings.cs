using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Joins the many short pieces in which a page draws its lines.</summary>
internal static class PageRulings
{
    /// <summary>More lines in one direction are a picture's, and count as none. Some steps compare all pairs.</summary>
    private const int MostRules = 600,
        MostCurves = 256;

    // In points: how far apart the pieces of one line may lie, sideways and lengthways.
    private const float MostOffset = 1.6f,
        MostGap = 2.5f;

    // In points: TeX breaks a line down a table for the space around each line across it.
    private const float MostGapDown = 5.8f;

    // In points: a shade that is no more than this narrower than one around it only backs a line of a cell's text.
    private const float WidestPadding = 24;

    // How many shades back that cell's shade is looked for.
    private const int ShadeReach = 24;

    public static void Read(ReadOnlySpan<Shape> shapes, LayoutPage page)
    {
        if (shapes.IsEmpty)
        {
            return;
        }

        List<Rule> across = [],
            down = [];
        List<Box> shades = [];
        foreach (var shape in shapes)
        {
            var box = page.Frame.BoxOf(shape.Left, shape.Bottom, shape.Right, shape.Top);
            if (shape.Kind is ShapeKind.Curve)
            {
                if (page.Curves.Count < MostCurves)
                {
                    page.Curves.Add(box);
                }
            }
            else if (shape.Kind is ShapeKind.Shade)
            {
                if (!IsWithinCell(box, shades))
                {
                    shades.Add(box);
                }
            }
            else if (box.Width > box.Height)
            {
                across.Add(new Rule(box.CenterY, box.Left, box.Right));
            }
            else
            {
                down.Add(new Rule(box.CenterX, box.Top, box.Bottom));
            }
        }

        page.Edges = page.Rulings = new Rulings(Join(across, MostGap), Join(down, MostGapDown));
        if (shades.Count == 0)
        {
            return;
        }

        across = [.. page.Rulings.Across];
        down = [.. page.Rulings.Down];
        foreach (var (left, top, right, bottom) in shades)
        {
            across.AddRange(new Rule(top, left, right), new Rule(bottom, left, right));
            down.AddRange(new Rule(left, top, bottom), new Rule(right, top, bottom));
        }

        page.Edges = new Rulings(Join(across, MostGap), Join(down, MostGapDown));
    }

    private static bool IsWithinCell(Box box, List<Box> shades)
    {
        for (var index = shades.Count - 1; index >= Math.Max(0, shades.Count - ShadeReach); index--)
        {
            var outer = shades[index];
            var isWithin = outer.SharedHeight(box) > box.Height - 1 && outer.SharedWidth(box) > box.Width - 1;
            if (isWithin && outer.Width - box.Width < WidestPadding)
            {
                return true;
            }
        }

        return false;
    }

    private static Rule[] Join(List<Rule> list, float mostGap)
    {
        var pieces = list.ToArray();
        var keys = Array.ConvertAll(pieces, static piece => piece.At);
        Array.Sort(keys, pieces);
        var count = 0;
        for (int first = 0, end; first < pieces.Length; first = end)
        {
            var at = pieces[first].At;
            for (end = first; end < pieces.Length && pieces[end].At - at <= MostOffset; end++)
            {
                keys[end] = pieces[end].Start;
            }

            at = (at + pieces[end - 1].At) / 2;
            Array.Sort(keys, pieces, first, end - first);
            var open = pieces[first] with { At = at };
            foreach (var piece in pieces.AsSpan((first + 1)..end))
            {
                if (piece.Start > open.End + mostGap)
                {
                    (pieces[count++], open) = (open, piece with { At = at });
                }
                else if (piece.End > open.End)
                {
                    open = open with { End = piece.End };
                }
            }

            pieces[count++] = open;
        }

        return count <= MostRules ? pieces[..count] : [];
    }
}
