using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Makes the blocks of one run of text: a file's body, a note or an inset. Damaged files and tag soup report events in
/// any order, so none is an error, and no order of them loses text.
/// </summary>
internal sealed partial class Flow(BlockFile? file, int page, int maxChars)
{
    private readonly BlockList _blocks = new(file);
    private readonly OpenBlock _open = new(file);

    // These blocks wait for the end of the open block, of the outermost table, and of the page.
    private readonly List<Block> _afterBlock = [];
    private readonly List<Block> _afterTable = [];
    private readonly List<Block> _notes = [];
    private string? _linkAddress;

    public BlockFile? File => file;

    public int Page { get; private set; } = page;

    public void Append(ReadOnlySpan<char> text)
    {
        if (!_open.IsPreformatted)
        {
            text = CheckBoxSigns.Spell(text);
        }

        if (Table is { IsTabbed: true } tabbed)
        {
            tabbed.AppendTabbed(text, Page);
        }
        else if (Table is { TakesText: true } table)
        {
            table.Row.Append(text, Page, _linkAddress);
        }
        else
        {
            _open.Append(text, Page, _linkAddress);
        }
    }

    public void Handle(EventKind kind, int number, ReadOnlySpan<char> text)
    {
        switch (kind)
        {
            case EventKind.TabbedCells:
                HandleTableEvent(kind, number);
                Append(text);
                break;
            case EventKind.StructureOnlyText:
                Append(text);
                break;
            case EventKind.BlockEnd:
                EndBlock();
                EndImpliedTable();
                break;
            case EventKind.BlockBoundary:
                if (_open.HasText || Table is { TakesText: true })
                {
                    EndBlock();
                }

                break;
            case EventKind.SectionStart:
                EndBlock();
                EndImpliedTable();
                ReleaseNotes();
                if (Table is null)
                {
                    Add(new Block(BlockKind.SectionStart, [], file));
                }

                break;
            case EventKind.Heading or EventKind.ListItem or EventKind.Preformatted:
                MarkOpenBlock(kind, number, text);
                break;
            case EventKind.LinkStart or EventKind.LinkEnd:
                _linkAddress = LinkAddress.Of(text);
                break;
            case EventKind.ColumnSpan or EventKind.RowSpan or EventKind.HeaderCell or EventKind.CellEdge:
            case EventKind.LinkedRow or EventKind.CellLink:
                Table?.Describe(kind, number, text);
                break;
            default:
                HandleTableEvent(kind, number);
                break;
        }
    }

    public void StartPage(int number)
    {
        if (number == Page)
        {
            return;
        }

        Page = number;
        ReleaseNotes();
    }

    public void AddNote(Flow note) => _notes.AddRange(note.Finish());

    public void AddTitle(Flow title) => _blocks.AddTitle(title.Finish());

    public void AddInset(Flow inset)
    {
        _afterBlock.AddRange(inset.FinishBody());
        _notes.AddRange(inset._notes);
        AddWaitingBlocks();
    }

    /// <summary>Adds the blocks of an embedded file or a comment, which never become part of a cell.</summary>
    public void AddFile(IEnumerable<Block> blocks)
    {
        _afterTable.AddRange(blocks);
        AddWaitingBlocks();
    }

    public List<Block> Finish()
    {
        FinishBody();
        _notes.ForEach(Add);
        return _blocks.Blocks;
    }

    private List<Block> FinishBody()
    {
        EndBlock();
        while (Table is not null)
        {
            EndTable();
        }

        return _blocks.Blocks;
    }

    private void ReleaseNotes()
    {
        _afterTable.AddRange(_notes);
        _notes.Clear();
        AddWaitingBlocks();
    }

    private void MarkOpenBlock(EventKind kind, int number, ReadOnlySpan<char> label)
    {
        if (Table is { TakesText: true })
        {
            if (!OpenBlock.IsBullet(label))
            {
                Append($" {label} ");
            }
        }
        else if (kind is EventKind.Heading)
        {
            _open.MakeHeading(number);
        }
        else if (kind is EventKind.ListItem)
        {
            _open.MakeItem(number, label);
        }
        else
        {
            _open.MakePreformatted(continuesLast: number != 0);
        }
    }

    private void EndBlock()
    {
        var continuesLast = _open is { IsPreformatted: true, ContinuesLast: true };
        var block = _open.Take();
        if (block is not null)
        {
            EndImpliedTable();
        }

        if (continuesLast && Table is null)
        {
            _blocks.Continue(block);
        }
        else if (block is not null)
        {
            Add(block);
        }

        Table?.Row.Separate();
        AddWaitingBlocks();
    }

    private void AddWaitingBlocks()
    {
        if (_open.HasText)
        {
            return;
        }

        if (_afterBlock.Count > 0)
        {
            EndImpliedTable();
        }

        AddAll(_afterBlock);
        if (Table is null)
        {
            AddAll(_afterTable);
        }
    }

    private void AddAll(List<Block> waiting)
    {
        if (waiting.Count == 0)
        {
            return;
        }

        waiting.ForEach(Add);
        waiting.Clear();
    }

    // A block in a table but in no cell, such as a caption, stands before that table.
    private void Add(Block block)
    {
        foreach (var table in _tables)
        {
            if (!table.IsInCell)
            {
                continue;
            }

            table.Add(block);
            return;
        }

        _blocks.Add(block);
    }
}
