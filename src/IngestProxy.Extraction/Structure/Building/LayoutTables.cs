namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Tells a table that only lays out a page or a mail from one that holds data, by what its cells hold.
/// </summary>
internal static class LayoutTables
{
    /// <summary>A table that is no layout after this many rows never becomes one.</summary>
    public const int RowsToJudge = 100;

    // These lengths, in characters, are about half a page and about a paragraph.
    private const int LongestCellOfData = 1_500;
    private const int LongestShortCell = 400;

    /// <summary>Judges a table in a document, where most tables hold data.</summary>
    /// <param name="cells">The blocks of each cell.</param>
    /// <param name="rows">The rows that have text.</param>
    public static bool IsLayout(List<List<Block>> cells, List<BlockLine> rows)
    {
        var filled = cells.FindAll(blocks => blocks.Count > 0);
        if (filled.Count <= 1)
        {
            return true;
        }

        // A table of data may have one cell that is like a document, but then it has many that are not.
        const int CellsThatOutweighOne = 10;
        if (filled.Count(IsLikeDocument) * CellsThatOutweighOne >= filled.Count)
        {
            return true;
        }

        return !IsGrid(rows) && !filled.TrueForAll(IsShortParagraph);
    }

    /// <summary>Judges a table in a web page or a mail, where most tables without header cells are layouts.</summary>
    public static bool IsLayoutOfPage(List<List<Block>> cells, List<BlockLine> rows, bool hasHeader)
    {
        if (hasHeader)
        {
            return !IsGrid(rows) && IsLayout(cells, rows);
        }

        var holdsTable = cells.Exists(cell => cell.Exists(block => block.Kind is BlockKind.Table));
        var isSmallGrid =
            rows.Count > 1
            && !RowCells.HasOneCell(rows[0])
            && cells.TrueForAll(cell => cell.Count == 0 || IsShortParagraph(cell));
        return holdsTable || !(IsGrid(rows) || isSmallGrid) || cells.Exists(IsLikeDocument);
    }

    private static bool IsGrid(List<BlockLine> rows) => rows.Count(row => !RowCells.HasOneCell(row)) >= 2;

    private static bool IsShortParagraph(List<Block> cell) =>
        cell is [{ Kind: BlockKind.Paragraph, Lines: [{ Text.Length: <= LongestShortCell }] }];

    private static bool IsLikeDocument(List<Block> cell)
    {
        if (cell.Count < 2)
        {
            return false;
        }

        var hasSection = cell.SkipWhile(block => block.Kind is not BlockKind.Heading)
            .Any(block => block.Kind is not BlockKind.Heading);
        var length = cell.Sum(block => block.Lines.Sum(line => (long)line.Text.Length));
        return hasSection || (cell.Count > 2 && length > LongestCellOfData);
    }
}
