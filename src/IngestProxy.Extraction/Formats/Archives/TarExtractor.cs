using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// The name and text of each file in a tar (POSIX ustar and pax, GNU, and V7). It reads the headers itself, since
/// .NET's reader takes every name for UTF-8 and gives up at a damaged header.
/// </summary>
internal sealed class TarExtractor : IFormatExtractor
{
    private const int BlockLength = TarHeader.BlockLength;
    private const int LongestExtension = 64 << 10;

    public static bool Write(Stream tar, ExtractionContext context)
    {
        var block = new byte[BlockLength];
        var anyHeader = false;
        string? longName = null;
        var isAtEndMark = false;
        while (!context.Text.IsFull && tar.ReadAtLeast(block, BlockLength, throwOnEndOfStream: false) == BlockLength)
        {
            if (!TarHeader.IsHeader(block))
            {
                // Blocks of zeros end an archive. Anything else in the place of a header was one.
                isAtEndMark |= !block.AsSpan().ContainsAnyExcept((byte)0);
                if (!isAtEndMark)
                {
                    context.Budget.NoteGap(Gaps.Damaged);
                }

                continue;
            }

            anyHeader = true;
            isAtEndMark = false;
            var kind = (char)block[156];
            var length = kind is >= '1' and <= '6' ? 0 : TarHeader.Number(block.AsSpan(124, 12));
            using var data = new StreamSection(tar, length);
            if (kind is 'L' or 'x')
            {
                var extension = new byte[Math.Min(length, LongestExtension)];
                data.ReadAtLeast(extension, extension.Length, throwOnEndOfStream: false);
                longName = kind == 'L' ? Text(extension) : PathIn(extension);
            }
            else if (kind is not 'K')
            {
                var name = longName ?? NameOf(block);
                if (kind is '\0' or '0' or '7' && !name.EndsWith('/'))
                {
                    ArchiveEntries.Write(name, () => data, context);
                }

                longName = null;
            }

            if (context.Text.IsFull)
            {
                break;
            }

            data.CopyTo(Stream.Null);
            var padding = (int)(-length & (BlockLength - 1));
            tar.ReadAtLeast(block.AsSpan(0, padding), padding, throwOnEndOfStream: false);
        }

        if (!isAtEndMark && !context.Text.IsFull)
        {
            context.Budget.NoteGap(Gaps.Damaged);
        }

        return anyHeader;
    }

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        using var tar = new UnpackingStream(input.OpenStream(), context.Budget);
        if (!Write(tar, context) && input.Bytes.Span.ContainsAnyExcept((byte)0))
        {
            throw ArchiveEntries.Damaged();
        }
    }

    private static string NameOf(ReadOnlySpan<byte> header) =>
        header[257..].StartsWith("ustar\0"u8) && header[345] != 0
            ? $"{Text(header[345..500])}/{Text(header[..100])}"
            : Text(header[..100]);

    private static string Text(ReadOnlySpan<byte> field) =>
        EntryNames.Decode(field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field);

    // Each record of a pax header is "length key=value" and a line feed.
    private static string? PathIn(ReadOnlySpan<byte> records)
    {
        if (records.IndexOf(" path="u8) is not (>= 0 and var key))
        {
            return null;
        }

        var value = records[(key + " path=".Length)..];
        return Text(value.IndexOf((byte)'\n') is >= 0 and var end ? value[..end] : value);
    }
}
