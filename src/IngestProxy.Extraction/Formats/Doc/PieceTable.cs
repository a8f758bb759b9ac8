using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>
/// Says where the text lies ([MS-DOC] 2.4.1, 2.9.38). What a fast save has left behind is in no piece.
/// </summary>
internal sealed class PieceTable
{
    private const int Compressed = 0x4000_0000;

    private readonly List<Piece> _pieces = [];

    public PieceTable(WordFile file)
    {
        var table = file.Version == 8 || file.IsFastSaved ? file[WordTable.Pieces] : default;
        List<ByteRange> changes = [];
        for (; table.U8(0) == 1; table = table.Cut(3 + table.U16(1)))
        {
            changes.Add(table.Cut(3, table.U16(1)));
        }

        if (table.U8(0) == 2)
        {
            Read(file, file.Version == 2 ? table.Cut(3, table.U16(1)) : table.Cut(5, table.U32(1)), changes);
        }

        if (_pieces.Count > 0)
        {
            return;
        }

        IsLost = file.Version == 8 || file.IsFastSaved;

        // Without a table the text is in one piece, and the room that it takes tells how it is encoded.
        var first = file.Main.U32(24);
        var length = file.RangeOf(Story.HeaderTextBoxes).End;
        var isWide = file.Version == 8 ? file.Main.U32(28) - first >= 2 * length : file.HasWideText;
        if (length > 0 && first >= file.Main.Length)
        {
            throw new EndOfStreamException();
        }

        _pieces.Add(new Piece(0, length, first, isWide ? 2 : 1, default));
    }

    /// <summary>Whether the file should have a table and has none, so that where its text lies is a guess.</summary>
    public bool IsLost { get; }

    /// <summary>The pieces between two positions, cut to fit.</summary>
    public IEnumerable<Piece> Between(long start, long end)
    {
        for (
            var i = Sorted.FirstAfter(_pieces, start, piece => piece.End);
            i < _pieces.Count && _pieces[i].Start < end;
            i++
        )
        {
            var piece = _pieces[i];
            var from = Math.Max(start, piece.Start);
            var offset = piece.Offset + ((from - piece.Start) * piece.Width);
            yield return piece with
            {
                Start = from,
                End = Math.Min(end, piece.End),
                Offset = offset,
            };
        }
    }

    private void Read(WordFile file, ByteRange table, List<ByteRange> changes)
    {
        var count = (table.Length - 4) / 12;
        for (var i = 0; i < count; i++)
        {
            long start = table.U32(4 * i),
                end = table.U32(4 * (i + 1));
            if (end <= start || (_pieces.Count > 0 && start < _pieces[^1].End))
            {
                continue;
            }

            var descriptor = table.Cut((4 * (count + 1)) + (8 * i));
            var place = descriptor.U32(2);
            var modifier = descriptor.U16(6);
            var isWide = file.Version == 8 ? (place & Compressed) == 0 : file.HasWideText;
            var offset = file.Version == 8 && !isWide ? (place & (Compressed - 1)) / 2 : place;
            var own =
                (modifier & 1) != 0
                    ? changes.ElementAtOrDefault(modifier >> 1)
                    : Sprms.FromShortForm(modifier, file.Version);
            _pieces.Add(new Piece(start, end, offset, isWide ? 2 : 1, own));
        }
    }
}
