using System.Collections.Immutable;
using System.Text;

namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>
/// Writes blocks as Markdown, line by line, up to a length. What it holds is always whole Markdown: a table has its
/// header, and a fence is closed.
/// </summary>
internal sealed class MarkdownBuilder(int maxChars)
{
    private const int MaxHeadingLevel = 6;
    private const int ShortestFence = 3;

    // Short rows are filled with empty cells only up to this width. GitHub's tables allow a short row, and in a wider
    // table the filling would be most of the text.
    private const int MaxFilledColumns = 256;

    private readonly StringBuilder _text = new();
    private Block? _block;
    private Block? _fencedBlock;
    private string _fence = "";
    private ImmutableStack<OpenItem> _items = [];

    public int Length => _text.Length + ClosingLength;

    public int Room => maxChars - Length;

    private int ClosingLength => _block?.Kind is BlockKind.Preformatted ? FenceOf(_block).Length + 1 : 0;

    /// <summary>Adds a whole block, or nothing if it does not fit.</summary>
    public bool TryAppend(Block block)
    {
        var before = Save();
        for (var index = 0; index < block.Lines.Count; index++)
        {
            if (TryAppend(PlacedLine.Of(block, index)))
            {
                continue;
            }

            Restore(before);
            return false;
        }

        return true;
    }

    /// <summary>
    /// Adds one line, or nothing if it does not fit. If the last line belonged to another block, this line's block is
    /// begun.
    /// </summary>
    public bool TryAppend(PlacedLine placed)
    {
        var (block, line, isFirst) = placed;
        var needsHeader = block != _block && block.Kind is BlockKind.Table && !isFirst;
        if ((long)line.Text.Length + (needsHeader ? block.Lines[0].Text.Length : 0) > Room)
        {
            return false;
        }

        var before = Save();
        if (needsHeader)
        {
            Append(block, block.Lines[0]);
        }

        Append(block, line);
        if (Room >= 0)
        {
            return true;
        }

        Restore(before);
        return false;
    }

    public State Save() => new(_text.Length, _block, _items);

    public void Restore(State state)
    {
        _text.Length = state.Length;
        _block = state.Block;
        _items = state.Items;
    }

    public void Clear() => Restore(new State(0, null, []));

    public override string ToString() =>
        _block?.Kind is BlockKind.Preformatted ? $"{_text}\n{FenceOf(_block)}" : _text.ToString();

    private void Append(Block block, BlockLine line)
    {
        var beginsBlock = block != _block || block.Kind is BlockKind.Paragraph or BlockKind.Heading;
        if (beginsBlock)
        {
            Begin(block);
        }
        else
        {
            _text.Append('\n');
        }

        switch (block.Kind)
        {
            case BlockKind.Heading:
                _text.Append('#', Math.Min(block.Level + (block.File?.Depth ?? 0), MaxHeadingLevel)).Append(' ');
                MarkdownEscaping.Write(line, TextPlace.Heading, _text);
                break;
            case BlockKind.List:
                AppendItem(line);
                break;
            case BlockKind.Table:
                AppendRow(line, block.Columns, isHeader: beginsBlock);
                break;
            case BlockKind.Preformatted:
                _text.Append(line.Text);
                break;
            default:
                MarkdownEscaping.Write(line, TextPlace.BlockStart, _text);
                break;
        }
    }

    private void Begin(Block block)
    {
        if (_block?.Kind is BlockKind.Preformatted)
        {
            _text.Append('\n').Append(FenceOf(_block));
        }

        if (_block is not null)
        {
            _text.Append("\n\n");
        }

        if (block.Kind is BlockKind.Preformatted)
        {
            _text.Append(FenceOf(block)).Append('\n');
        }

        _block = block;
        _items = [];
    }

    // An item is inside another if it is indented as far as that one's text (CommonMark 5.2).
    private void AppendItem(BlockLine item)
    {
        var isFirst = _items.IsEmpty;
        var delimiter = item.Number?[^1] ?? '-';
        OpenItem? sibling = null;
        while (!_items.IsEmpty && _items.Peek().Depth >= item.Depth)
        {
            _items = _items.Pop(out sibling);
        }

        // Only a list that starts at 1 can follow a line of text directly.
        var startsNumberedList = item.Number is not null && sibling?.Delimiter != delimiter;
        if (startsNumberedList && !isFirst && item.Number is not ("1." or "1)"))
        {
            _text.Append('\n');
        }

        var indent = _items.IsEmpty ? 0 : _items.Peek().TextIndent;
        var marker = item.Number ?? "-";
        _text.Append(' ', indent).Append(marker).Append(' ');
        MarkdownEscaping.Write(item, TextPlace.BlockStart, _text);
        _items = _items.Push(new OpenItem(item.Depth, indent + marker.Length + 1, delimiter));
    }

    private void AppendRow(BlockLine row, int columns, bool isHeader)
    {
        _text.Append("| ");
        MarkdownEscaping.Write(row, TextPlace.Row, _text);
        _text.Append(" |");
        if (isHeader || columns <= MaxFilledColumns)
        {
            for (var cells = row.Text.AsSpan().Count('\t') + 1; cells < columns; cells++)
            {
                _text.Append("  |");
            }
        }

        if (!isHeader)
        {
            return;
        }

        _text.Append("\n|");
        for (var column = 0; column < columns; column++)
        {
            _text.Append(" --- |");
        }
    }

    // A fence is longer than any run of backticks inside it.
    private string FenceOf(Block block)
    {
        if (block == _fencedBlock)
        {
            return _fence;
        }

        var longest = ShortestFence - 1;
        foreach (var line in block.Lines)
        {
            longest = Math.Max(longest, LongestRunOfBackticks(line.Text));
        }

        _fencedBlock = block;
        _fence = new string('`', longest + 1);
        return _fence;
    }

    private static int LongestRunOfBackticks(ReadOnlySpan<char> text)
    {
        var longest = 0;
        int at;
        while ((at = text.IndexOf('`')) >= 0)
        {
            var afterRun = text[at..].TrimStart('`');
            longest = Math.Max(longest, text.Length - at - afterRun.Length);
            text = afterRun;
        }

        return longest;
    }

    internal sealed record OpenItem(int Depth, int TextIndent, char Delimiter);

    internal readonly record struct State(int Length, Block? Block, ImmutableStack<OpenItem> Items);
}
