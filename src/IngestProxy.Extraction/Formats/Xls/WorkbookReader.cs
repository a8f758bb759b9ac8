using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>One pass through a workbook's stream ([MS-XLS] 2.1.7.20): what the sheets share, then each sheet.</summary>
internal sealed class WorkbookReader
{
    private const int Globals = 0x0005,
        Workspace = 0x0100,
        MacroModule = 6;

    private readonly int _version;
    private readonly ExtractionContext _context;
    private readonly BiffStrings _strings;
    private readonly BiffCells _cells;
    private readonly BiffNotes _notes;
    private readonly List<string> _names = [];
    private readonly Dictionary<int, int> _sheetsByOffset = [];
    private int _sheets,
        _sheetsWithCells,
        _depth;
    private string? _chartHeading;

    public WorkbookReader(int version, ExtractionContext context)
    {
        _version = version;
        _context = context;
        _strings = new BiffStrings(version);
        _cells = new BiffCells(version, _strings, context.Text);
        _notes = new BiffNotes(version, _strings, context);
    }

    public void Read(ByteRange stream)
    {
        var needsText = _context.Request.Fields.NeedsText;
        for (var record = new BiffRecord(stream, 0); record.Exists && !_context.Text.IsFull; record = record.Next)
        {
            _context.Budget.ReportProgress();
            if (record.IsBof && record.Data.U16(2) is not (Globals or Workspace))
            {
                if (!needsText)
                {
                    break;
                }

                StartSheet(record);
            }
            else if (record.Type == BiffType.Eof)
            {
                EndSheet();

                // What follows the last sheet is padding, or left over from an earlier save.
                if (_depth == 0 && _sheets >= Math.Max(1, _names.Count) && !record.Next.IsBof)
                {
                    break;
                }
            }
            else if (!ReadShared(record) && _sheets > 0)
            {
                _cells.Write(record);
                _notes.Collect(record);
            }
        }

        _cells.EndRow();
        EndTable();
        _notes.Flush();
        _context.EndPage();
        _context.Metadata.Pages = Math.Max(1, _names.Count);
        if (!needsText)
        {
            return;
        }

        var lacksSheets = _sheets < _context.Metadata.Pages;
        var isCutOff = !_context.Text.IsFull && (_sheets < _sheetsWithCells || _depth > 0);
        if (isCutOff || _strings.LacksAny)
        {
            _context.Budget.NoteGap(Gaps.Damaged);
        }

        if (lacksSheets)
        {
            WriteUnclaimedStrings();
        }
    }

    // The sheets of a truncated file are lost, but their words are in the shared table, which comes first.
    private void WriteUnclaimedStrings()
    {
        var before = _context.Text.Length;
        for (var i = _strings.ReadCount; !_context.Text.IsFull && _strings.Has(i); i++)
        {
            _context.Text.AppendParagraphs(_strings[i]);
        }

        if (_sheets == 0 && _context.Text.Length == before && !_context.Text.IsFull)
        {
            throw new InvalidDataException("it has no sheet left.");
        }
    }

    private bool ReadShared(BiffRecord record)
    {
        var data = record.Data;
        var numbers = _cells.Numbers;
        switch (record.Type)
        {
            case BiffType.CodePage when data.U16(0) != 1200:
                _strings.Encoding = CodePages.Find(data.U16(0));
                break;
            case BiffType.Date1904 when _depth == 0 || _version < 5:
                numbers.Is1904 = data.U16(0) == 1;
                break;
            case BiffType.BoundSheet:
                _names.Add(_strings.Read(record, _version < 5 ? 0 : 6, lengthBytes: 1).ToString());
                if (data.U8(5) != MacroModule)
                {
                    _sheetsWithCells++;
                }

                if (_version >= 5)
                {
                    _sheetsByOffset[data.I32(0)] = _names.Count - 1;
                }

                break;
            case BiffType.Sst:
                _strings.UseTable(record);
                break;
            case BiffType.Format or BiffType.Format2:
                var code = _strings.Read(record, record.Type == BiffType.Format ? 2 : 0, _version == 8 ? 2 : 1);
                numbers.AddCode(_version < 5 ? numbers.CodeCount : data.U16(0), code.ToString());
                break;
            case BiffType.Font when _version >= 5:
                _strings.Fonts.AddFont(_strings.Read(record, 14, lengthBytes: 1));
                break;
            case BiffType.Xf or BiffType.Xf3 or BiffType.Xf4:
                _strings.Fonts.AddStyle(BiffStrings.FontIndex(data.U16(0)));
                numbers.AddStyle(record.Type == BiffType.Xf ? data.U16(2) : data.U8(1));
                break;
            default:
                return false;
        }

        return true;
    }

    // The headings are Tika's: it prefixes those of old workbooks, and repeats a sheet's name above its charts.
    private void StartSheet(BiffRecord start)
    {
        _cells.EndRow();
        if (_depth > 0 && !_sheetsByOffset.ContainsKey(start.Offset))
        {
            _notes.Flush();
            _depth++;
            _context.Text.AppendPlainOnlyLine(_chartHeading);

            // The cells of a chart are a table of their own, which follows those of the sheet.
            _context.Text.MarkNoteStart();
            _chartHeading = null;
            return;
        }

        EndTable();
        var index = _sheetsByOffset.GetValueOrDefault(start.Offset, _sheets);
        var name = _names.ElementAtOrDefault(index);
        _context.StartPage(index + 1);
        _depth = 1;
        _sheets = _sheets + 1;
        _chartHeading = _version == 8 ? name : null;
        _context.Text.MarkSectionHeading();
        if (_version < 8 && name is not null)
        {
            _context.Text.AppendPlainOnly("Sheet: ");
        }

        _context.Text.Append(name);
        if (name is { Length: > 0 } || (_version < 8 && name is not null))
        {
            _context.Text.EndBlock();
        }

        _context.Text.MarkTableStart(TableKind.Sheet);
        if (_version < 5)
        {
            _cells.Numbers = new NumberCells(); // Each sheet has formats of its own.
        }
    }

    private void EndSheet()
    {
        if (_depth == 0)
        {
            return;
        }

        _cells.EndRow();
        if (--_depth > 0)
        {
            _context.Text.MarkNoteEnd();
        }

        if (_depth > 0)
        {
            _context.Text.EndBlock();
        }
        else
        {
            _context.Text.EndTable();
        }

        _notes.Flush();
    }

    // For a sheet whose end is lost.
    private void EndTable()
    {
        for (var chart = 1; chart < _depth; chart++)
        {
            _context.Text.MarkNoteEnd();
        }

        if (_depth > 0)
        {
            _context.Text.MarkTableEnd();
        }
    }
}
