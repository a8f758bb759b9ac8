namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>What makes one heading outrank another.</summary>
/// <param name="Size">To the nearest half point.</param>
/// <param name="IsBold">Whether all of it is.</param>
/// <param name="IsInCapitals">Whether all of it is.</param>
/// <param name="IsItalic">Whether all of it is.</param>
/// <param name="NumberDepth">How many parts its number has, as 2 for <c>3.1</c>; 0 if it has none.</param>
/// <param name="StatedLevel">The level of its tag or its bookmark; 0 if it has neither.</param>
internal readonly record struct HeadingStyle(
    float Size, bool IsBold, bool IsInCapitals, bool IsItalic, int NumberDepth, int StatedLevel = 0);

/// <summary>Gives each heading of a file the level below the nearest one before it that outranks it.</summary>
internal sealed class HeadingLevels
{
    private const int Deepest = 6;

    private readonly List<(HeadingStyle Style, int Level)> _open = [];

    public int Next(HeadingStyle style)
    {
        while (_open is [.., var last] && !Outranks(last.Style, style)) _open.RemoveAt(_open.Count - 1);
        var below = _open is [.., var outer] ? outer.Level + 1 : 1;
        var level = Math.Min(Math.Max(below, style.StatedLevel), Deepest);
        if (level < Deepest) _open.Add((style, level));
        return level;
    }

    private static bool Outranks(HeadingStyle one, HeadingStyle other)
    {
        if (one.StatedLevel > 0 && other.StatedLevel > 0) return one.StatedLevel < other.StatedLevel;
        if (one.NumberDepth > 0 && other.NumberDepth > 0 && one.NumberDepth != other.NumberDepth) return one.NumberDepth < other.NumberDepth;
        if (Math.Abs(one.Size - other.Size) > one.Size / 20) return one.Size > other.Size;
        if (one.IsBold != other.IsBold) return one.IsBold;
        if (one.NumberDepth > 0 && other.NumberDepth > 0) return false;
        if (one.IsInCapitals != other.IsInCapitals) return one.IsInCapitals;
        return one.IsItalic != other.IsItalic ? other.IsItalic : one.NumberDepth > other.NumberDepth;
    }
}
