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

    /// <summary>It has no line. No heading before it applies after it.</summary>
    SectionStart,
}

/// <summary>A part of a document that stands between empty lines in Markdown.</summary>
/// <param name="kind">What it is.</param>
/// <param name="lines">A paragraph and a heading have one.</param>
/// <param name="file">Null for the file that was sent.</param>
internal sealed class Block(BlockKind kind, List<BlockLine> lines, BlockFile? file)
{
    /// <summary>The level of the heading that is an embedded file's name, which stands above the file's own.</summary>
    public const int FileNameLevel = 0;

    public BlockKind Kind => kind;

    public List<BlockLine> Lines => lines;

    public BlockFile? File => file;

    /// <summary>Of a heading, within its file. The outermost is 1.</summary>
    public int Level { get; init; }

    /// <summary>Of a table. A row may end before the last.</summary>
    public int Columns { get; init; }

    /// <summary>Whether its lines are made of sentences.</summary>
    public bool IsProse => kind is BlockKind.Paragraph or BlockKind.List;
}
