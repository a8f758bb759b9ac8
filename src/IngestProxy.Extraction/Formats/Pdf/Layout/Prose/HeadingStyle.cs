namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>What makes one heading outrank another.</summary>
/// <param name="Size">To the nearest half point.</param>
/// <param name="IsBold">Whether all of it is.</param>
/// <param name="IsInCapitals">Whether all of it is.</param>
/// <param name="IsItalic">Whether all of it is.</param>
/// <param name="NumberDepth">How many parts its number has, as 2 for <c>3.1</c>; 0 if it has none.</param>
/// <param name="StatedLevel">The level of its tag or its bookmark; 0 if it has neither.</param>
internal readonly record struct HeadingStyle(
    float Size,
    bool IsBold,
    bool IsInCapitals,
    bool IsItalic,
    int NumberDepth,
    int StatedLevel = 0
)
{
    /// <summary>Outranks all others.</summary>
    public static HeadingStyle Title => default(HeadingStyle) with { Size = float.MaxValue };

    public bool Outranks(HeadingStyle other)
    {
        if (StatedLevel > 0 && other.StatedLevel > 0)
        {
            return StatedLevel < other.StatedLevel;
        }

        var areNumbered = NumberDepth > 0 && other.NumberDepth > 0;
        if (areNumbered && NumberDepth != other.NumberDepth)
        {
            return NumberDepth < other.NumberDepth;
        }

        if (Math.Abs(Size - other.Size) > Size / 20)
        {
            return Size > other.Size;
        }

        if (IsBold != other.IsBold)
        {
            return IsBold;
        }

        if (areNumbered)
        {
            return false;
        }

        if (IsInCapitals != other.IsInCapitals)
        {
            return IsInCapitals;
        }

        return IsItalic != other.IsItalic ? other.IsItalic : NumberDepth > other.NumberDepth;
    }
}
