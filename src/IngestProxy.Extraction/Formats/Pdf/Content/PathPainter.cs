using System.Numerics;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Content;

/// <summary>
/// Follows the operators that only structure needs: paths (ISO 32000-1, 8.5), the colour of fills and the rendering of
/// text. It doubts nothing, so that a page goes to the same reader whether or not structure is wanted.
/// </summary>
internal sealed class PathPainter(PageDrawing drawing)
{
    // Of all the forms without text that are remembered for later pages.
    private const int MostKeptShapes = 1 << 16;

    // A longer form without text is a picture, and does not hold the lines of a table.
    private const int LongestDrawing = 1 << 16;

    // Glyphs that are filled and then stroked stand in for a bold font (9.3.6).
    private const int FilledAndStroked = 2;

    private readonly Dictionary<PdfDictionary, (Matrix Transform, Shape[] Shapes)> _forms = [];
    private int _keptShapes;

    public int ShapeCount => drawing.Shapes.Length;

    public void Follow(Operator found, ReadOnlySpan<float> numbers, ref TextState state)
    {
        switch ((int)found >> 8, (char)(byte)found)
        {
            case (0, 'm') when numbers is [var x, var y]:
                drawing.MoveTo(state.Transform.Apply(x, y));
                break;
            case (0, 'l') when numbers is [var x, var y]:
                drawing.LineTo(state.Transform.Apply(x, y));
                break;
            case (0, 'c' or 'v' or 'y') when numbers is [.., var x, var y]:
                drawing.CurveTo(state.Transform.Apply(x, y));
                break;
            case ('r', 'e') when numbers is [var x, var y, var width, var height]:
                AddRectangle(new Vector2(x, y), new Vector2(x + width, y + height), state.Transform);
                break;
            case (0, 'h'):
                drawing.ClosePath();
                break;
            case (0, 'n'):
                drawing.DiscardPath();
                break;
            case (0, 'f' or 'F') or ('f', '*'):
                drawing.Paint(strokes: false, state.IsFillWhite);
                break;
            case (0, 's' or 'b') or ('b', '*'):
                drawing.ClosePath();
                drawing.Paint(strokes: true, state.IsFillWhite);
                break;
            case (0, 'S' or 'B') or ('B', '*'):
                drawing.Paint(strokes: true, state.IsFillWhite);
                break;
            case (0, 'g'):
                state.IsFillWhite = numbers is [>= 1];
                break;
            case (0, 'k') or ('r', 'g') or ('s', 'c') or (('s' << 8) | 'c', 'n'):
                state.IsFillWhite = numbers is [>= 1, >= 1, >= 1] or [0, 0, 0, 0];
                break;
            case ('T', 'r'):
                state.IsThickened = numbers is [FilledAndStroked];
                break;
        }
    }

    /// <summary>Follows a form that can have no text, up to any damage.</summary>
    public void FollowDrawing(PdfOrigin origin, ContentScanner scanner, Matrix transform)
    {
        if (origin.Bytes.Length > LongestDrawing)
        {
            return;
        }

        var state = new TextState(transform);
        var saved = new Stack<TextState>();
        var at = 0;
        try
        {
            while (scanner.Next(origin, origin.Bytes.Span, ref at) is not Operator.End and var found)
            {
                if (found is Operator.Save)
                {
                    saved.Push(state);
                }
                else if (found is Operator.Restore && saved.Count > 0)
                {
                    state = saved.Pop();
                }
                else if (found is not Operator.Transform)
                {
                    Follow(found, scanner.AllNumbers, ref state);
                }
                else
                {
                    state.Transform = Matrix.Of(scanner.Numbers(6)).Then(state.Transform);
                }
            }
        }
        catch (PdfDoubtException)
        {
            drawing.DiscardPath();
        }
    }

    /// <summary>Keeps the shapes of a form without text, which is not read again.</summary>
    public void Remember(PdfDictionary form, in Matrix transform, int firstShape)
    {
        var shapes = drawing.Shapes[firstShape..];
        if (shapes.IsEmpty || _keptShapes + shapes.Length > MostKeptShapes)
        {
            return;
        }

        _keptShapes += shapes.Length;
        _forms[form] = (transform, shapes.ToArray());
    }

    /// <summary>Adds those shapes again, if the form is drawn in the same size and direction.</summary>
    public void Repeat(PdfDictionary form, in Matrix transform)
    {
        if (drawing.IsFull || !_forms.TryGetValue(form, out var kept))
        {
            return;
        }

        var first = kept.Transform;
        if ((first.A, first.B, first.C, first.D) != (transform.A, transform.B, transform.C, transform.D))
        {
            return;
        }

        var x = transform.E - first.E;
        var y = transform.F - first.F;
        foreach (var (kind, left, bottom, right, top) in kept.Shapes)
        {
            drawing.Add(new Shape(kind, left + x, bottom + y, right + x, top + y));
        }
    }

    private void AddRectangle(Vector2 from, Vector2 to, in Matrix transform)
    {
        drawing.MoveTo(transform.Apply(from.X, from.Y));
        drawing.LineTo(transform.Apply(to.X, from.Y));
        drawing.LineTo(transform.Apply(to.X, to.Y));
        drawing.LineTo(transform.Apply(from.X, to.Y));
        drawing.ClosePath();
    }
}
