namespace IngestProxy.Extraction.Structure.Building;

/// <summary>The finished blocks of a flow. It joins the items of a list and the lines of preformatted text.</summary>
internal sealed class BlockList(BlockFile? file)
{
    // More empty lines than this only push code to another page.
    private const int MaxEmptyLines = 2;

    private int _sectionStart;
    private int _emptyLines;
    private bool _hasTitle;

    public List<Block> Blocks { get; } = [];

    public void Add(Block block)
    {
        _emptyLines = 0;
        var continuesList =
            block.Kind is BlockKind.List && Blocks is [.., { Kind: BlockKind.List } last] && last.File == block.File;
        if (continuesList)
        {
            Blocks[^1].Lines.AddRange(block.Lines);
        }
        else
        {
            Blocks.Add(block);
        }

        var startsOwnSection = block.Kind is BlockKind.SectionStart && block.File == file;
        if (startsOwnSection)
        {
            _sectionStart = Blocks.Count;
            _hasTitle = false;
        }
    }

    /// <summary>Adds preformatted lines to the preformatted block straight before them, if there is one.</summary>
    /// <param name="block">The lines. Null stands for an empty line, which counts only if more lines follow.</param>
    public void Continue(Block? block)
    {
        if (block is null)
        {
            _emptyLines = Math.Min(_emptyLines + 1, MaxEmptyLines);
        }
        else if (Blocks is [.., { Kind: BlockKind.Preformatted } last] && last.File == file)
        {
            for (; _emptyLines > 0; _emptyLines--)
            {
                last.Lines.Add(new BlockLine("", block.Lines[0].Page));
            }

            last.Lines.AddRange(block.Lines);
        }
        else
        {
            Add(block);
        }
    }

    /// <summary>Makes one heading of the blocks. The first title of a section goes to its start.</summary>
    public void AddTitle(List<Block> blocks)
    {
        var joined = new LineBuilder();
        foreach (var line in blocks.SelectMany(block => block.Lines))
        {
            joined.Append(line);
        }

        if (joined.Take() is not { } title)
        {
            return;
        }

        var heading = new Block(BlockKind.Heading, [title], file) { Level = 1 };
        Blocks.Insert(_hasTitle ? Blocks.Count : _sectionStart, heading);
        _hasTitle = true;
    }
}
