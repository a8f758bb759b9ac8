using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Formats.Ooxml.Excel;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Xlsb;

/// <summary>
/// Writes one sheet ([MS-XLSB] 2.1.7.62): a line for each row, then its comments, headers, drawings and links.
/// </summary>
internal sealed class BinarySheet(PackageReading reading, string part, BinaryCells cells)
{
    private const int RowStart = 0,
        Blank = 1,
        ShortBlank = 12,
        ShortSharedString = 18,
        HeadersAndFooters = 479;
    private const int Hyperlink = 494,
        Author = 632,
        CommentStart = 635,
        CommentText = 637;
    private const int Columns = 16_384,
        MarginTexts = 6;

    private readonly TextSink _text = reading.Text;
    private int _row,
        _column;
    private bool _hasCell;

    public void Write()
    {
        List<string> margins = [];
        using var sheet = new BinaryPart(reading.VisitBinary(part), reading.Context.Budget);
        _text.MarkTableStart(TableKind.Sheet);
        while (!_text.IsFull && sheet.Next())
        {
            var type = sheet.Type;
            var data = sheet.Data;
            if (type == RowStart)
            {
                EndRow(next: data.I32(0) + 1);
            }
            else if (type is <= BinaryCells.FormulaError or BinaryCells.RichString)
            {
                WriteCell(data.I32(0), type, data.Cut(4));
            }
            else if (type is >= ShortBlank and <= ShortSharedString)
            {
                WriteCell(_column + 1, type - ShortBlank + Blank, data);
            }
            else if (type == HeadersAndFooters)
            {
                ReadMargins(data.Cut(2), margins);
            }
            else if (type == Hyperlink && _text.WantsStructure)
            {
                MarkLink(data);
            }
        }

        EndRow(next: 0);
        _text.MarkTableEnd();
        WriteComments();
        _text.EndBlock();
        _text.MarkPlainOnlyStart();
        foreach (var margin in margins)
        {
            _text.AppendParagraphs(margin);
        }

        _text.MarkPlainOnlyEnd();
        SheetDrawings.Write(reading, part);
    }

    private static void ReadMargins(ByteRange strings, List<string> margins)
    {
        while (margins.Count < MarginTexts)
        {
            margins.Add(HeaderText.Of(BinaryPart.TakeString(ref strings)));
        }
    }

    private void WriteCell(int column, int type, ByteRange cell)
    {
        _column = Math.Min(column, Columns);
        if (type == Blank)
        {
            return;
        }

        _text.StartCellAt(_column);
        _hasCell = true;
        _text.AppendWords(cells.Spell(type, cell));
    }

    private void EndRow(int next)
    {
        if (_hasCell)
        {
            _text.EndRow(_row);
        }

        _row = next;
        _column = -1;
        _hasCell = false;
    }

    // The first and last row, the first and last column, and the id of a relationship.
    private void MarkLink(ByteRange link)
    {
        var id = link.Cut(16);
        var address = reading.Package.RelationshipsOf(part).Address(BinaryPart.TakeString(ref id));
        _text.MarkCellLink(link.I32(0) + 1, link.I32(8), address);
    }

    private void WriteComments()
    {
        List<string> authors = [];
        var content = reading.VisitBinary(reading.Package.RelationshipsOf(part).FirstOf("comments"));
        using var comments = new BinaryPart(content, reading.Context.Budget);
        for (var author = 0; !_text.IsFull && comments.Next(); )
        {
            if (comments.Type == Author)
            {
                authors.Add(comments.StringAt(0));
            }
            else if (comments.Type == CommentStart)
            {
                author = comments.Data.I32(0);
            }
            else if (comments.Type == CommentText)
            {
                _text.AppendParagraphs($"{authors.ElementAtOrDefault(author)}: {comments.StringAt(1)}");
            }
        }
    }
}
