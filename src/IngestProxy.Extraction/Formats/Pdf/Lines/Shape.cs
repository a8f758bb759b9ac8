namespace IngestProxy.Extraction.Formats.Pdf.Lines;

internal enum ShapeKind : byte
{
    /// <summary>A line along or across the page, whether it is stroked or is a thin rectangle that is filled.</summary>
    Line,

    /// <summary>A filled rectangle, such as the shading of a cell.</summary>
    Shade,

    /// <summary>Any other path, which is mostly part of a chart or a picture.</summary>
    Curve,
}

/// <summary>The bounds of something that a page paints, in the coordinates of the page.</summary>
internal readonly record struct Shape(ShapeKind Kind, float Left, float Bottom, float Right, float Top);
