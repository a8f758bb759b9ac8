namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>Takes places in the coordinates of a page to those of a <see cref="Box"/>.</summary>
/// <param name="Turns">The quarter turns clockwise that make most of the page's text upright.</param>
/// <param name="IsMirrored">Whether most of it reads from right to left.</param>
internal readonly record struct PageFrame(int Turns, bool IsMirrored)
{
    public Box BoxOf(float x1, float y1, float x2, float y2)
    {
        var one = Turn(x1, y1, Turns);
        var other = Turn(x2, y2, Turns);
        if (IsMirrored)
        {
            (one.X, other.X) = (-one.X, -other.X);
        }

        var (left, right) = one.X < other.X ? (one.X, other.X) : (other.X, one.X);
        return one.Y > other.Y ? new Box(left, -one.Y, right, -other.Y) : new Box(left, -other.Y, right, -one.Y);
    }

    /// <summary>The same for a rectangle that is measured along and across text with turns of its own.</summary>
    public Box BoxOf(float start, float bottom, float end, float top, int ownTurns) =>
        (this with { Turns = Turns - ownTurns }).BoxOf(start, bottom, end, top);

    private static (float X, float Y) Turn(float x, float y, int turns) =>
        (turns & 3) switch
        {
            0 => (x, y),
            1 => (y, -x),
            2 => (-x, -y),
            _ => (-y, x),
        };
}
