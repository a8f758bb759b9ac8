using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Visio;

/// <summary>
/// Reads the text of shapes in the binary drawings of Visio 5 to 2010, which are trees of pointers to streams.
/// </summary>
internal sealed class VsdExtractor : IFormatExtractor
{
    private const int VersionOffset = 0x1A,
        RootOffset = 0x24,
        Page = 0x15,
        Colours = 0x16,
        CompressedFlag = 2;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input, context.Budget);
        SummaryProperties.Read(file, context.Metadata);
        if (!context.Request.Fields.NeedsText && !context.Request.Fields.Contains(Field.Pages))
        {
            return;
        }

        var document = file.Read("VisioDocument");
        if (!document.Span.StartsWith("Visio"u8))
        {
            throw new InvalidDataException("its Visio header is damaged.");
        }

        var version = document.U8(VersionOffset);
        var pages = 0;
        var pendingBeforePage = 0;
        HashSet<long> seen = [];
        for (
            var pending = new Stack<ByteRange>([document.Cut(RootOffset)]);
            !context.Text.IsFull && pending.TryPop(out var pointer);

        )
        {
            if (pending.Count < pendingBeforePage)
            {
                context.EndPage();
            }

            var type = pointer.U8(0);
            var format = pointer.U8(version < 6 ? 2 : 16);
            var isRoot = seen.Count == 0;
            if (type == 0 || !(isRoot || (format >> 4) is 5 or 8 or 0xC or 0xD) || !seen.Add(pointer.U32(8)))
            {
                continue;
            }

            var isPacked = (format & CompressedFlag) != 0;
            var stream = document.Cut(pointer.U32(8), pointer.U32(12));
            if (stream.Length < pointer.U32(12))
            {
                context.Budget.NoteGap(Gaps.Damaged);
            }

            if (isPacked)
            {
                stream = VisioCompression.Unpack(stream.Span);
            }

            context.Budget.CountInflated(stream.Length);
            if (type == Page)
            {
                context.StartPage(++pages);
                pendingBeforePage = pending.Count;
            }

            if (!isRoot && format >> 4 != 5)
            {
                VisioChunks.WriteText(stream, version, context.Text);
            }
            else if (type != Colours)
            {
                PushPointers(stream.Cut(isPacked ? sizeof(int) : 0), type, version, pending);
            }
        }

        if (pages > 0 && !context.Text.IsFull)
        {
            context.Metadata.Pages = pages;
        }
    }

    // From version 6 on a stream says where its count of pointers is; before, that went by its type.
    private static void PushPointers(ByteRange stream, int type, int version, Stack<ByteRange> pending)
    {
        long at =
            version >= 6
                ? stream.I32(0)
                : type switch
                {
                    0x14 => 0x82,
                    Page => 0x42,
                    0x18 => 0x2E,
                    0x1A => 0x12,
                    0x1E => 0x36,
                    0x1D or > 0x45 => 0x1E,
                    _ => 0x0A,
                };
        var (count, table, size) =
            version >= 6 ? (stream.I32(at), stream.Cut(at + 8L), 18) : (stream.U16(at), stream.Cut(at + 2L), 16);
        for (var i = Math.Clamp(count, 0, table.Length / size) - 1; i >= 0; i--)
        {
            pending.Push(table.Cut(i * size, size));
        }
    }
}
