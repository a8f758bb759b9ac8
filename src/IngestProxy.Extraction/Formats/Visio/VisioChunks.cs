using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Visio;

/// <summary>
/// Finds the text among the chunks of a stream. The format is unpublished; libvisio and POI describe it.
/// </summary>
internal static class VisioChunks
{
    private const int Text = 0x0E,
        TextHead = 8;

    public static void WriteText(ByteRange stream, int version, TextSink text)
    {
        var headerLength = version < 6 ? 12 : 19;
        while (!text.IsFull && stream.Span.IndexOfAnyExcept((byte)0) is >= 0 and var padding)
        {
            var chunk = stream.Cut(padding);
            var (type, length) = version < 6 ? (chunk.U16(0), chunk.U32(8)) : (chunk.I32(0), chunk.U32(12));
            if (type == Text && chunk.Cut(headerLength, length).Cut(TextHead) is var words)
            {
                text.AppendParagraphs(version > 6 ? words.Utf16() : CodePages.Western.GetString(words.Span));
            }

            stream = chunk.Cut((long)headerLength + length + (version < 6 ? 0 : TrailerLength(chunk, version)));
        }
    }

    // A chunk's stated length leaves out what follows lists and certain other types.
    // csharpier-ignore
    private static int TrailerLength(ByteRange chunk, int version)
    {
        var type = chunk.I32(0);
        var isList = chunk.I32(8) != 0;
        var level = chunk.U16(16);
        var mark = chunk.U8(18);
        if (type is 0x1F or 0xC9)
        {
            return 0;
        }

        if (version == 6)
        {
            return isList || type is (>= 0x64 and <= 0x73) or 0x76 or 0x2C or 0x0D ? 8 : 0;
        }

        if (type is 0x2D or 0xD1)
        {
            return 0;
        }

        var hasTrailer = isList || type is 0x2C or 0x65 or 0x66 or 0x69 or 0x6A or 0x6B or 0x70 or 0x71;
        var hasSeparator =
            isList
            || (level == 2 && (mark == 0x55 || (mark == 0x54 && type == 0xAA)))
            || (level == 3 && mark is not (0x50 or 0x54))
            || type
                is 0x64 or 0x65 or 0x66 or 0x69 or 0x6A or 0x6B or 0x6F or 0x71 or 0x92 or 0xA9 or 0xB4 or 0xB6 or 0xB9
                    or 0xC7;
        return (hasTrailer ? 8 : 0) + (hasSeparator ? 4 : 0);
    }
}
