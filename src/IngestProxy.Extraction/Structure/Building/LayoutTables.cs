namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Tells a table that only lays out a page or a mail from one that holds data, by what its cells hold.</summary>
internal static class LayoutTables
{
    /// <summary>A table that is no layout after this many rows never becomes one.</summary>
    public const int RowsToJudge = 100;

    private const int LongestCellOfData = 1_500;

    /// <param name="cells">The blocks of each cell.</param>
    /// <param name="rows">The rows that have text.</param>
    public static bool IsLayout(List<List<Block>> cells, List<BlockLine> rows)
    {
        var filled = cells.FindAll(blocks => blocks.Count > 0);
        if (filled.Count <= 1 || filled.Exists(IsLikeDocument)) return true;

        var rowsOfSeveralCells = rows.Count(row => row.Text.AsSpan().TrimStart('\t').Contains('\t'));
        var isGrid = rowsOfSeveralCells >= 2;
        return !isGrid && filled.Exists(blocks => blocks is not [{ Kind: BlockKind.Paragraph }]);
    }

    private static bool IsLikeDocument(List<Block> cell)
    {
        var hasSection = cell.SkipWhile(block => block.Kind is not BlockKind.Heading)
            .Any(block => block.Kind is not BlockKind.Heading);
        var length = cell.Sum(block => block.Lines.Sum(line => (long)line.Text.Length));
        return hasSection || (cell.Count > 2 && length > LongestCellOfData);
    }
}
