using System.Numerics;
using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>The lines and shades of one page, from which tables are found. Either reader gives it the paths.</summary>
internal sealed class PageDrawing
{
    /// <summary>A page with more shapes, or a path with more points, is a picture, and the rest is left out.</summary>
    public const int MostShapes = 1 << 15;

    // In points: the thickest rectangle that is a line, and how far the ends of a level line may differ.
    private const float ThickestLine = 3.2f,
        MostSlope = 0.8f;

    // In points: a smaller curve is a bullet, a rounded corner or a letter.
    private const float SmallestCurve = 14;

    private readonly List<Vector2> _points = [];
    private readonly List<(int End, bool IsCurved)> _subpaths = [];
    private readonly List<Shape> _shapes = [];
    private int _start;
    private bool _isCurved;

    public ReadOnlySpan<Shape> Shapes => CollectionsMarshal.AsSpan(_shapes);

    public bool IsFull => _shapes.Count >= MostShapes;

    public void Clear()
    {
        _shapes.Clear();
        DiscardPath();
    }

    public void Add(Shape shape)
    {
        if (!IsFull && float.IsFinite(shape.Left + shape.Bottom + shape.Right + shape.Top))
        {
            _shapes.Add(shape);
        }
    }

    public void MoveTo(Vector2 point)
    {
        EndSubpath();
        LineTo(point);
    }

    public void LineTo(Vector2 point)
    {
        if (_points.Count < MostShapes)
        {
            _points.Add(point);
        }
    }

    public void CurveTo(Vector2 end)
    {
        _isCurved = true;
        LineTo(end);
    }

    public void ClosePath()
    {
        if (_points.Count > _start)
        {
            LineTo(_points[_start]);
        }
    }

    /// <summary>Strokes the path, or else fills it. A white fill counts only as a line between shades.</summary>
    public void Paint(bool strokes, bool isFillWhite)
    {
        EndSubpath();
        var start = 0;
        foreach (var (end, isCurved) in _subpaths)
        {
            var points = CollectionsMarshal.AsSpan(_points)[start..end];
            if (points.Length > 1)
            {
                PaintSubpath(points, isCurved, strokes, isFillWhite);
            }

            start = end;
        }

        DiscardPath();
    }

    public void DiscardPath()
    {
        _points.Clear();
        _subpaths.Clear();
        _start = 0;
        _isCurved = false;
    }

    private void EndSubpath()
    {
        if (_points.Count > _start)
        {
            _subpaths.Add((_points.Count, _isCurved));
        }

        _start = _points.Count;
        _isCurved = false;
    }

    private void PaintSubpath(ReadOnlySpan<Vector2> points, bool isCurved, bool strokes, bool isFillWhite)
    {
        var least = points[0];
        var most = points[0];
        var longestSlope = 0f;
        for (var index = 1; index < points.Length; index++)
        {
            (least, most) = (Vector2.MinNative(least, points[index]), Vector2.MaxNative(most, points[index]));
            var step = Vector2.Abs(points[index] - points[index - 1]);
            if (step.X > MostSlope && step.Y > MostSlope)
            {
                longestSlope = Math.Max(longestSlope, step.X + step.Y);
            }
        }

        var size = most - least;
        var (narrow, wide) = size.X < size.Y ? (size.X, size.Y) : (size.Y, size.X);
        if (narrow <= ThickestLine)
        {
            if (wide > ThickestLine)
            {
                Add(ShapeKind.Line, least, most);
            }

            return;
        }

        // A box may have rounded corners.
        var isBox = longestSlope == 0 || (isCurved && longestSlope < narrow / 2 && points.Length < 12);
        if (!isBox)
        {
            if (narrow > SmallestCurve)
            {
                Add(ShapeKind.Curve, least, most);
            }
        }
        else if (strokes)
        {
            AddSides(points);
        }
        else if (!isFillWhite)
        {
            Add(ShapeKind.Shade, least, most);
        }
    }

    private void AddSides(ReadOnlySpan<Vector2> points)
    {
        for (var index = 1; index < points.Length; index++)
        {
            var from = points[index - 1];
            var to = points[index];
            var step = Vector2.Abs(to - from);
            var isLevel = step.X <= MostSlope != step.Y <= MostSlope;
            if (isLevel)
            {
                Add(ShapeKind.Line, Vector2.MinNative(from, to), Vector2.MaxNative(from, to));
            }
        }
    }

    private void Add(ShapeKind kind, Vector2 least, Vector2 most) =>
        Add(new Shape(kind, least.X, least.Y, most.X, most.Y));
}
