namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>
/// A rectangle on a page that is turned, and for right-to-left text mirrored, so that its text reads from left to right
/// and downwards. Lengths are in points, and grow to the right and downwards.
/// </summary>
internal readonly record struct Box(float Left, float Top, float Right, float Bottom)
{
    public float Width => Right - Left;

    public float Height => Bottom - Top;

    public float Area => Width * Height;

    public float CenterX => (Left + Right) / 2;

    public float CenterY => (Top + Bottom) / 2;

    public bool Contains(float x, float y) => x >= Left && x <= Right && y >= Top && y <= Bottom;

    public bool HoldsMiddleOf(in Box other) => Contains(other.CenterX, other.CenterY);

    /// <summary>The width that both cover; negative for the gap between them.</summary>
    public float SharedWidth(in Box other) => float.MinNative(Right, other.Right) - float.MaxNative(Left, other.Left);

    public float SharedHeight(in Box other) => float.MinNative(Bottom, other.Bottom) - float.MaxNative(Top, other.Top);

    public bool Overlaps(in Box other) => SharedHeight(other) > 0 && SharedWidth(other) > 0;

    public Box With(in Box other) =>
        new(
            float.MinNative(Left, other.Left),
            float.MinNative(Top, other.Top),
            float.MaxNative(Right, other.Right),
            float.MaxNative(Bottom, other.Bottom)
        );
}
