using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Reports the styles, tables, links and pages of one stretch of a story.</summary>
/// <param name="document">What the story refers to.</param>
/// <param name="text">Where to report.</param>
/// <param name="held">The paragraph that is being read.</param>
/// <param name="main">Null for any other story than the main one.</param>
internal sealed class StoryStructure(WordText document, TextSink text, HeldParagraph held, MainStory? main)
{
    private const char Picture = '\u0001',
        Note = '\u0002',
        Comment = '\u0005',
        Shape = '\b',
        PageOrSectionEnd = '\f';

    private readonly NestedTables _tables = new(text);
    private readonly ListCounter _lists = new(document.Numbering);
    private readonly FieldLinks _links = new();
    private int _cellsInRow,
        _cellsInFirstRow;
    private bool _followsEmptyCell;
    private Action? _afterParagraph;

    public void StartField() => _links.StartField();

    public void StartResult(string code)
    {
        if (_links.StartResult(code) is { } address)
        {
            held.Hold(() => text.MarkLinkStart(address));
        }
    }

    public void EndField()
    {
        if (_links.EndField())
        {
            held.Hold(text.MarkLinkEnd);
        }
    }

    /// <summary>Takes a control character that ends no paragraph of the plain text.</summary>
    /// <param name="mark">The character.</param>
    /// <param name="place">Its position in the document.</param>
    /// <param name="offset">Where it lies in the main stream.</param>
    public void ReadMark(char mark, long place, long offset)
    {
        if (mark is Picture && document.Formatting.DataOffsetAt(offset) is { } data)
        {
            held.Hold(() => ObjectData.Mark(document.Data.Cut(data), text));
        }
        else if (mark is Note or Comment or Shape && main is not null && text.WantsStructure)
        {
            held.Hold(() => main.MarkAnchored(place));
        }
        else if (mark is PageOrSectionEnd && main is not null)
        {
            var next = main.Anchors.SectionAfter(place);
            held.Hold(() => main.Pages.Add(next ?? PageBreakKind.Forced));
            if (next is null)
            {
                return;
            }

            held.Hold(text.MarkBlockEnd);
            HoldStart(document.Formatting.ParagraphAt(offset), changes: default, depth: 0);
        }
    }

    /// <summary>Call at the end of a paragraph, before it is written.</summary>
    public void ReadParagraph(bool isCellMark, ByteRange properties, ByteRange changes)
    {
        var own = properties.Cut(2);
        if (Sprms.Find(own, Sprms.HugeProperties)?.U32(0) is { } at)
        {
            own = document.Data.Cut(at + 2L, document.Data.U16(at));
        }

        ByteRange Operand(int sprm) =>
            (document.File.Version == 8 ? Sprms.Find(changes, sprm) : null) ?? Sprms.Find(own, sprm) ?? default;

        var isInTable = isCellMark || Operand(Sprms.InTable).U8(0) != 0;
        var depth =
            isCellMark ? 1
            : isInTable ? Math.Max(1, Operand(Sprms.TableDepth).I32(0))
            : 0;
        var endsRow = isCellMark && (document.File.Version < 8 ? EndsOldRow() : Operand(Sprms.RowEnd).U8(0) != 0);
        if (endsRow || (depth > 1 && Operand(Sprms.InnerRowEnd).U8(0) != 0))
        {
            _afterParagraph = () => _tables.EndRow(depth, LeftEdges(Operand(Sprms.TableDefinition)));
            return;
        }

        // What looked like an empty cell was the end of a short last row, if no cell follows it.
        if (!isInTable && _followsEmptyCell)
        {
            _cellsInRow = 0;
        }

        if (!isInTable && _cellsInRow == 0)
        {
            _cellsInFirstRow = 0;
        }

        _followsEmptyCell = isCellMark && held.Characters.IsEmpty;

        // Before Word 97, a paragraph is known to be in a table only by the end of a cell before it in its row.
        HoldStart(properties, changes, _cellsInRow > 0 ? 1 : depth);
        if (isCellMark || (depth > 1 && Operand(Sprms.InnerCellEnd).U8(0) != 0))
        {
            _afterParagraph = _tables.EndCell;
        }
    }

    /// <summary>Call once the paragraph has been written.</summary>
    public void EndParagraph()
    {
        _afterParagraph?.Invoke();
        _afterParagraph = null;
    }

    public void End()
    {
        _tables.MoveTo(0);
        text.MarkLinkEnd();
    }

    // 2.9.321: a length, the count of cells, and their edges.
    private static int[] LeftEdges(ByteRange row) =>
        [.. Enumerable.Range(0, row.U8(2)).Select(cell => (int)(short)row.U16(3 + (2 * cell)))];

    // A row ends with a mark that looks like an empty cell, and is taken to be no shorter than the first of its table.
    private bool EndsOldRow()
    {
        var endsRow = held.Characters.IsEmpty && _cellsInRow >= Math.Max(1, _cellsInFirstRow);
        if (endsRow && _cellsInFirstRow == 0)
        {
            _cellsInFirstRow = _cellsInRow;
        }

        _cellsInRow = endsRow ? 0 : _cellsInRow + 1;
        return endsRow;
    }

    private void HoldStart(ByteRange properties, ByteRange changes, int depth)
    {
        var style = Formatting.StyleOf(properties.Cut(2));
        if (document.File.Version == 8)
        {
            style = Formatting.StyleOf(changes).Over(style);
        }

        if (document.Formatting.Styles is { } sheet)
        {
            style = style.Over(sheet.Find($"{properties.U16(0)}"));
        }

        held.HoldAtBlockStart(() =>
        {
            if (style.BreaksPageBefore is true && (depth == 0 || _tables.Depth == 0))
            {
                main?.Pages.Add(PageBreakKind.UnlessAtTop);
            }

            _tables.MoveTo(depth);
            style.Mark(text, style.List is > 0 and int list ? _lists.Next(list, style.ListLevel ?? 0) : null);
        });
    }
}
