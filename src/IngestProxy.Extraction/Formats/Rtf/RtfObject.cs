using System.Buffers;
using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>
/// Reads the file in an <c>\objdata</c> group: an OLE 1.0 object ([MS-OLEDS] 2.2.5), in hexadecimal or binary.
/// </summary>
internal static class RtfObject
{
    private const int HeaderLength = 8,
        Embedded = 2;

    /// <summary>Reads up to and including the brace that closes the group.</summary>
    public static void Extract(ref RtfLexer lexer, ExtractionContext context)
    {
        using var spool = new Spool();
        var high = -1;
        for (var token = lexer.Next(); token is not (RtfToken.GroupEnd or RtfToken.End); token = lexer.Next())
        {
            context.Budget.ReportProgress();
            if (token is RtfToken.Binary)
            {
                spool.Write(lexer.Value);
            }
            else if (token is RtfToken.Text)
            {
                DecodeHex(lexer.Value, spool, ref high);
            }

            if (token is not RtfToken.GroupStart)
            {
                continue;
            }

            lexer.SkipGroup();
            lexer.Next();
        }

        var rest = spool.Complete();
        if (rest.Span is not [_, _, _, _, Embedded, 0, 0, 0, ..])
        {
            return; // A link holds no file.
        }

        rest = rest[HeaderLength..];
        for (var names = 3; names > 0; names--)
        {
            OleObjectExtractor.TakeCounted(ref rest); // Its class, topic and item.
        }

        context.ExtractEmbedded(OleObjectExtractor.Unwrap(OleObjectExtractor.TakeCounted(ref rest)));
    }

    private static void DecodeHex(ReadOnlySpan<byte> digits, Spool spool, ref int high)
    {
        var room = spool.GetSpan();
        var count = 0;
        foreach (var digit in digits)
        {
            if (!char.IsAsciiHexDigit((char)digit))
            {
                continue;
            }

            if (high < 0)
            {
                high = RtfLexer.HexValue(digit);
                continue;
            }

            if (count == room.Length)
            {
                spool.Advance(count);
                room = spool.GetSpan();
                count = 0;
            }

            room[count++] = (byte)((high << 4) | RtfLexer.HexValue(digit));
            high = -1;
        }

        spool.Advance(count);
    }
}
