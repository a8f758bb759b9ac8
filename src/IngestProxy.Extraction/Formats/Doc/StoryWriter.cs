using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// Writes stretches of a document's text as Word shows them: fields by their results, and nothing that is deleted.
/// </summary>
internal sealed class StoryWriter(WordText document, TextSink text, ExtractionContext context)
{
    private const int ChunkLength = 4096,
        MostOpenFields = 64;
    private const char CellMark = '\a',
        FieldStart = '\u0013',
        FieldSeparator = '\u0014',
        FieldEnd = '\u0015';

    private readonly WordFile _file = document.File;
    private readonly Formatting _formatting = document.Formatting;
    private readonly ListCounter _lists = new(document.Numbering);
    private readonly Decoder _narrow = document.File.FindEncoding().GetDecoder(),
        _wide = Encoding.Unicode.GetDecoder();
    private readonly Aside _readings = Aside.ForReadings(context.Request.MaxChars);
    private readonly char[] _chunk = new char[ChunkLength + 2];
    private readonly HeldParagraph _paragraph = new(text);

    // For each open field, its code so far; null once its result has begun.
    private readonly Stack<StringBuilder?> _fields = [];
    private int _openCodes;
    private bool _isInCell;
    private StoryStructure? _structure;

    public void WritePlainOnly((long Start, long End) range)
    {
        text.MarkPlainOnlyStart();
        Write(range, structure: null);
        text.MarkPlainOnlyEnd();
    }

    /// <param name="range">The positions in the document.</param>
    /// <param name="main">If they are those of the main story, and its pages are wanted.</param>
    public void Write((long Start, long End) range, MainStory? main = null)
    {
        _paragraph.BeforeText = main is null ? null : main.Pages.NoteText;
        Write(range, text.WantsPages ? new StoryStructure(document, text, _paragraph, main) : null);
        _paragraph.BeforeText = null;
    }

    private void Write((long Start, long End) range, StoryStructure? structure)
    {
        _structure = structure;
        var pieces = document.Pieces.Between(range.Start, range.End);
        foreach (var piece in pieces.TakeWhile(_ => !text.IsFull))
        {
            Write(piece);
        }

        if (!_paragraph.Characters.IsEmpty)
        {
            EndParagraph('\r', default, default);
        }

        _paragraph.Flush();
        structure?.End();
        if (document.Pieces.IsLost)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        _fields.Clear();
        _openCodes = 0;
        _isInCell = false;
    }

    private void Write(Piece piece)
    {
        var isDeleted = Sprms.Deletes(piece.Changes, _file.Version);
        var statedEnd = piece.Offset + ((piece.End - piece.Start) * piece.Width);
        var end = Math.Min(statedEnd, _file.Main.Length);
        for (long at = piece.Offset, next; at < end && !text.IsFull; at = next)
        {
            context.Budget.ReportProgress();
            var run = _formatting.NextReplaced(at);
            var isReplaced = run?.Start <= at;
            next = Math.Min(Math.Min(end, at + ChunkLength), (isReplaced ? run?.End : run?.Start) ?? end);
            var decoder = piece.Width == 2 ? _wide : _narrow;
            var chunk = _chunk.AsSpan(0, decoder.GetChars(_file.Main.Cut(at, next - at).Span, _chunk, false));
            var replaced = isReplaced ? run.GetValueOrDefault() : default;
            if (replaced.Sign is { } sign)
            {
                chunk.Replace('(', sign);
            }

            Write(chunk, at, piece, isDeleted || replaced.IsDeleted, replaced.Font);
        }

        if (end < statedEnd && !text.IsFull)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }
    }

    private void Write(ReadOnlySpan<char> chunk, long offset, Piece piece, bool isDeleted, SymbolFont? font)
    {
        for (var at = 0; at < chunk.Length; at++)
        {
            var plain = chunk[at..].IndexOfAnyInRange('\0', '\u001F') is >= 0 and var length
                ? length
                : chunk.Length - at;
            var words = chunk.Slice(at, plain);
            if (!isDeleted)
            {
                Show(font is null || _openCodes > 0 ? words : font.Map(words));
            }

            at += plain;
            if (at == chunk.Length)
            {
                break;
            }

            var mark = chunk[at];
            if (mark is FieldStart or FieldSeparator or FieldEnd)
            {
                FollowField(mark);
            }
            else if (isDeleted && mark != CellMark)
            {
                continue;
            }
            else if (mark is '\r' or CellMark)
            {
                EndParagraph(mark, _formatting.ParagraphAt(offset + (at * piece.Width)), piece.Changes);
            }
            else
            {
                Show(mark, offset + (at * piece.Width), piece);
            }
        }
    }

    private void Show(char mark, long offset, Piece piece)
    {
        Show(Spell(mark));
        _structure?.ReadMark(mark, piece.Start + ((offset - piece.Offset) / piece.Width), offset);
    }

    // The other marks are soft hyphens and the anchors of notes, comments and pictures.
    private static string Spell(char mark) =>
        mark switch
        {
            '\t' => "\t",
            '\v' or '\f' or '\u000E' => "\n",
            '\u001E' => "\u2011",
            _ => "",
        };

    private void Show(ReadOnlySpan<char> words)
    {
        if (_openCodes > 0)
        {
            if (_fields.Peek() is { Length: < FieldCodes.LongestCode } code)
            {
                code.Append(words);
            }

            return;
        }

        _paragraph.Append(words);
    }

    // [MS-DOC] 2.8.25: a field is its code, then perhaps a separator and its result. Either may hold other fields.
    private void FollowField(char mark)
    {
        if (mark == FieldStart)
        {
            if (_fields.Count == MostOpenFields)
            {
                return;
            }

            _fields.Push(new StringBuilder());
            _openCodes++;
            _structure?.StartField();
        }
        else if (_fields.TryPop(out var code))
        {
            if (code is not null)
            {
                _openCodes--;
            }

            if (mark == FieldSeparator)
            {
                _fields.Push(null);
            }
            else if (code is not null)
            {
                ShowCode(code.ToString());
            }

            if (mark == FieldEnd)
            {
                _structure?.EndField();
            }
            else
            {
                _structure?.StartResult($"{code}");
            }
        }
    }

    private void ShowCode(string code)
    {
        var (words, reading) = FieldCodes.CharactersOf(code) ?? (FieldCodes.WordsOf(code), null);
        var isHidden = _structure is not null && FieldCodes.IsEntry(code);
        if (isHidden)
        {
            _paragraph.Hold(text.MarkPlainOnlyStart);
        }

        Show(words);
        if (isHidden)
        {
            _paragraph.Hold(text.MarkPlainOnlyEnd);
        }

        if (reading is not null)
        {
            _readings.At(_paragraph.Characters.Length).Append(reading);
        }
    }

    // As in Tika, a cell starts with a tab, and each of its paragraphs ends a line.
    private void EndParagraph(char mark, ByteRange properties, ByteRange changes)
    {
        ByteRange Operand(int sprm) =>
            (_file.Version == 8 ? Sprms.Find(changes, sprm) : null) ?? _formatting.Find(properties, sprm);

        // 2.9.51: a drop cap is a paragraph of its own, whose letter starts the first word of the next.
        if (mark != CellMark && (Operand(Sprms.DropCap).U8(0) & 7) != 0)
        {
            return;
        }

        var isInTable = mark == CellMark || Operand(Sprms.InTable).U8(0) != 0;
        if (isInTable && !_isInCell && Operand(Sprms.RowEnd).U8(0) == 0)
        {
            text.Indent();
        }

        _isInCell = isInTable && mark != CellMark;
        if (!_paragraph.Characters.IsWhiteSpace() && Operand(Sprms.List).U16(0) is > 0 and var list)
        {
            _lists.WriteNext(Math.Abs((int)(short)list), Operand(Sprms.ListLevel).U8(0), text);
        }

        _structure?.ReadParagraph(mark == CellMark, properties, changes);
        _paragraph.Flush();
        _readings.MoveTo(text);
        text.EndBlock();
        _structure?.EndParagraph();
    }
}
