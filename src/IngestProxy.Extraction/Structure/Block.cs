namespace IngestProxy.Extraction.Structure;

internal enum BlockKind
{
    Paragraph,
    Heading,

    /// <summary>Each line is an item.</summary>
    List,

    /// <summary>Each line is a row, with a tab between its cells. The first is the header.</summary>
    Table,
    Preformatted,

    /// <summary>The block has no lines. No heading before it applies after it.</summary>
    SectionStart,
}

/// <summary>A part of a document that stands between empty lines in Markdown.</summary>
/// <param name="kind">The kind of block.</param>
/// <param name="lines">The block's lines, of which a paragraph and a heading have one.</param>
/// <param name="file">The embedded file that the block comes from; null for the file that was sent.</param>
internal sealed class Block(BlockKind kind, List<BlockLine> lines, BlockFile? file)
{
    /// <summary>The level of the heading that is an embedded file's name, which stands above the file's own.</summary>
    public const int FileNameLevel = 0;

    public BlockKind Kind => kind;

    public List<BlockLine> Lines => lines;

    public BlockFile? File => file;

    /// <summary>A heading's level within its file. The outermost is 1.</summary>
    public int Level { get; init; }

    /// <summary>The number of a table's columns. A row may end before the last.</summary>
    public int Columns { get; init; }

    /// <summary>Whether the block's lines are made of sentences.</summary>
    public bool IsProse => kind is BlockKind.Paragraph or BlockKind.List;
}
