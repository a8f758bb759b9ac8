using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// The characters that one operator shows: they have one font and one baseline, and there is at least one. Lengths are
/// in points, on a page that is turned so that the run reads from left to right.
/// </summary>
internal struct GlyphRun
{
    public const int Unmarked = -1;

    /// <summary>Its place in <see cref="PageGlyphs.Characters"/>.</summary>
    public int First,
        Count;

    /// <summary>Where its first character begins, and where its last one ends.</summary>
    public float Start,
        End;

    /// <summary>The height of its baseline. The next line has a lower one.</summary>
    public float Baseline;

    /// <summary>The height of an em.</summary>
    public float Size;

    /// <summary>The width of an em, which differs from its height in text that is condensed or stretched.</summary>
    public float Em;

    /// <summary>The number by which the structure tree knows it (ISO 32000-1, 14.7.4.2), if any.</summary>
    public int MarkedContent;

    public FontLook Look;

    /// <summary>Whether it runs at an angle, so that its lengths say nothing of its place on the page.</summary>
    public bool IsSlanted;

    /// <summary>The quarter turns clockwise that make it read from left to right. Vertical writing has 3.</summary>
    public byte Turns;

    public bool EndsInSpace;

    /// <summary>Whether the next thing that the page shows is white space alone, which may be drawn anywhere.</summary>
    public bool IsBeforeBlank;

    /// <summary>Whether two runs stand on one baseline, as far as the eye can tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsLevelWith(in GlyphRun other)
    {
        const float Tolerance = 0.3f;
        var apart = Math.Abs(Baseline - other.Baseline);
        return Turns == other.Turns && apart <= Tolerance * Size && apart <= Tolerance * other.Size;
    }
}
