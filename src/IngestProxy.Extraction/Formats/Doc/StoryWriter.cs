using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Ooxml.Word;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Writes stretches of a document's text as Word shows them: fields by their results, and nothing that is deleted.</summary>
internal sealed class StoryWriter(WordFile file, ExtractionContext context)
{
    private const int ChunkLength = 4096, LongestHeldParagraph = 1 << 16, MostOpenFields = 64;
    private const char CellMark = '\a', FieldStart = '\u0013', FieldSeparator = '\u0014', FieldEnd = '\u0015';

    private readonly TextSink _text = context.Text;
    private readonly PieceTable _pieces = new(file);
    private readonly Formatting _formatting = new(file);
    private readonly Numbering _numbering = ListTables.Read(file);
    private readonly Decoder _narrow = file.FindEncoding().GetDecoder(), _wide = Encoding.Unicode.GetDecoder();
    private readonly Aside _readings = Aside.ForReadings(context.Request.MaxChars);
    private readonly char[] _chunk = new char[ChunkLength + 2];

    // A paragraph's properties come with its last character, so it is held until then.
    private readonly ArrayBufferWriter<char> _paragraph = new();

    // For each open field, its code so far; null once its result has begun.
    private readonly Stack<StringBuilder?> _fields = [];
    private int _openCodes;
    private bool _isInCell;

    public void Write((long Start, long End) range)
    {
        foreach (var piece in _pieces.Between(range.Start, range.End).TakeWhile(_ => !_text.IsFull)) Write(piece);
        if (_paragraph.WrittenCount > 0) EndParagraph('\r', default, default);
        if (_pieces.IsLost) context.Budget.NoteGap(Gaps.Damaged);
        _fields.Clear();
        (_openCodes, _isInCell) = (0, false);
    }

    private void Write(Piece piece)
    {
        var isDeleted = Sprms.Deletes(piece.Changes, file.Version);
        var statedEnd = piece.Offset + ((piece.End - piece.Start) * piece.Width);
        var end = Math.Min(statedEnd, file.Main.Length);
        for (long at = piece.Offset, next; at < end && !_text.IsFull; at = next)
        {
            context.Budget.ReportProgress();
            var run = _formatting.NextReplaced(at);
            var isReplaced = run?.Start <= at;
            next = Math.Min(Math.Min(end, at + ChunkLength), (isReplaced ? run?.End : run?.Start) ?? end);
            var chunk = _chunk.AsSpan(0, (piece.Width == 2 ? _wide : _narrow).GetChars(file.Main.Cut(at, next - at).Span, _chunk, false));
            var replaced = isReplaced ? run.GetValueOrDefault() : default;
            if (replaced.Sign is { } sign) chunk.Replace('(', sign);
            Write(chunk, at, piece, isDeleted || replaced.IsDeleted, replaced.Font);
        }

        if (end < statedEnd && !_text.IsFull) context.Budget.NoteGap(Gaps.Damaged);
    }

    private void Write(ReadOnlySpan<char> chunk, long offset, Piece piece, bool isDeleted, SymbolFont? font)
    {
        for (var at = 0; at < chunk.Length; at++)
        {
            var plain = chunk[at..].IndexOfAnyInRange('\0', '\u001F') is >= 0 and var length ? length : chunk.Length - at;
            var words = chunk.Slice(at, plain);
            if (!isDeleted) Show(font is null || _openCodes > 0 ? words : font.Map(words));
            at += plain;
            if (at == chunk.Length) break;

            var mark = chunk[at];
            if (mark is FieldStart or FieldSeparator or FieldEnd) FollowField(mark);
            else if (isDeleted && mark != CellMark) continue;
            else if (mark is '\r' or CellMark) EndParagraph(mark, _formatting.ParagraphAt(offset + (at * piece.Width)), piece.Changes);
            else Show(Spell(mark));
        }
    }

    // The other marks are soft hyphens and the anchors of notes, comments and pictures.
    private static string Spell(char mark) => mark switch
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
            if (_fields.Peek() is { Length: < FieldCodes.LongestCode } code) code.Append(words);
            return;
        }

        foreach (var part in words.Split('\u00AD')) _paragraph.Write(words[part]);
        if (_paragraph.WrittenCount > LongestHeldParagraph) Flush();
    }

    // [MS-DOC] 2.8.25: a field is its code, then perhaps a separator and its result. Either may hold other fields.
    private void FollowField(char mark)
    {
        if (mark == FieldStart)
        {
            if (_fields.Count == MostOpenFields) return;
            _fields.Push(new StringBuilder());
            _openCodes++;
        }
        else if (_fields.TryPop(out var code))
        {
            if (code is not null) _openCodes--;
            if (mark == FieldSeparator) _fields.Push(null);
            else if (code is not null) ShowCode(code.ToString());
        }
    }

    private void ShowCode(string code)
    {
        var (text, reading) = FieldCodes.CharactersOf(code) ?? (FieldCodes.WordsOf(code), null);
        Show(text);
        if (reading is not null) _readings.At(_paragraph.WrittenCount).Append(reading);
    }

    // As in Tika, a cell starts with a tab, and each of its paragraphs ends a line.
    private void EndParagraph(char mark, ByteRange properties, ByteRange changes)
    {
        ByteRange Operand(int sprm) => (file.Version == 8 ? Sprms.Find(changes, sprm) : null) ?? _formatting.Find(properties, sprm);

        // 2.9.51: a drop cap is a paragraph of its own, whose letter starts the first word of the next.
        if (mark != CellMark && (Operand(Sprms.DropCap).U8(0) & 7) != 0) return;

        var isInTable = mark == CellMark || Operand(Sprms.InTable).U8(0) != 0;
        if (isInTable && !_isInCell && Operand(Sprms.RowEnd).U8(0) == 0) _text.Append('\t');
        _isInCell = isInTable && mark != CellMark;
        if (!_paragraph.WrittenSpan.IsWhiteSpace() && Operand(Sprms.List).U16(0) is > 0 and var list)
        {
            _numbering.WriteNext(Math.Abs((int)(short)list), Operand(Sprms.ListLevel).U8(0), _text);
        }

        Flush();
        _readings.MoveTo(_text);
        _text.EndBlock();
    }

    private void Flush()
    {
        _text.Append(_paragraph.WrittenSpan);
        _paragraph.ResetWrittenCount();
    }
}
