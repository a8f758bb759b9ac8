namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>Gives each heading of a file the level below the nearest one before it that outranks it.</summary>
internal sealed class HeadingLevels
{
    private const int Deepest = 6;

    private readonly List<(HeadingStyle Style, int Level)> _open = [];

    public int Next(HeadingStyle style)
    {
        while (_open is [.., var last] && !last.Style.Outranks(style))
        {
            _open.RemoveAt(_open.Count - 1);
        }

        var below = _open is [.., var outer] ? outer.Level + 1 : 1;
        var level = Math.Min(Math.Max(below, style.StatedLevel), Deepest);
        if (level < Deepest)
        {
            _open.Add((style, level));
        }

        return level;
    }
}
