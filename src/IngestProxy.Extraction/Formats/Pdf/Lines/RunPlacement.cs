namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Where a run begins, in the coordinates of the page.</summary>
/// <param name="X">The origin of its first glyph.</param>
/// <param name="Y">The origin of its first glyph.</param>
/// <param name="DirectionX">The way in which it is written, as a vector of length 1.</param>
/// <param name="DirectionY">The way in which it is written, as a vector of length 1.</param>
/// <param name="Size">The height of an em.</param>
/// <param name="Em">The width of an em.</param>
internal readonly record struct RunPlacement(
    float X,
    float Y,
    float DirectionX,
    float DirectionY,
    float Size,
    float Em
);
