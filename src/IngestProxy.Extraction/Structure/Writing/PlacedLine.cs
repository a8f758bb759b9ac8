namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>A line, or a part of one, with the block that it is written in.</summary>
/// <param name="Block">The block that the line is written in.</param>
/// <param name="Line">The line.</param>
/// <param name="IsFirst">
/// Whether the line is, or is part of, the block's first line, which in a table is the header.
/// </param>
internal readonly record struct PlacedLine(Block Block, BlockLine Line, bool IsFirst)
{
    public static PlacedLine Of(Block block, int index) => new(block, block.Lines[index], index == 0);

    public static PlacedLine Paragraph(BlockLine line, BlockFile? file) =>
        Of(new Block(BlockKind.Paragraph, [line], file), 0);

    /// <summary>Returns a paragraph of the line's words alone, for where the line's markup has no room.</summary>
    public PlacedLine AsWords()
    {
        var words = $"{Line.Number} {Line.Text}".Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        var text = string.Join(' ', words);
        var breaks = Array.ConvertAll(Line.PageBreaks, at => at with { Offset = Math.Min(at.Offset, text.Length - 1) });
        return Paragraph(new BlockLine(text, Line.Page) { PageBreaks = breaks }, Block.File);
    }
}
