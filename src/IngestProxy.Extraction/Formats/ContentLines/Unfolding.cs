using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;

namespace IngestProxy.Extraction.Formats.ContentLines;

/// <summary>
/// Joins the lines that a writer has folded. It works on bytes, since a fold may lie inside a character.
/// </summary>
internal static class Unfolding
{
    /// <returns>The lines, each after a line feed, in <paramref name="spool"/>.</returns>
    public static ReadOnlyMemory<byte> Unfold(ReadOnlySpan<byte> file, Spool spool, ExtractionBudget budget)
    {
        bool isOldVersion = false,
            isInHead = true,
            isQuotedPrintable = false,
            followsSoftBreak = false;
        while (!file.IsEmpty)
        {
            budget.ReportProgress();
            var line = TakeLine(ref file);
            if (!followsSoftBreak && line is [(byte)' ' or (byte)'\t', ..])
            {
                // The old versions fold only at white space, which belongs to the text (vCard 2.1, 2.1.3).
                if (!isOldVersion)
                {
                    line = line[1..];
                }
            }
            else if (!followsSoftBreak)
            {
                spool.Write("\n"u8);
                isInHead = true;
                isQuotedPrintable = false;
                isOldVersion = StatesOldVersion(line) ?? isOldVersion;
            }

            if (isInHead)
            {
                var colon = ContentLine.HeadLength(line);
                isQuotedPrintable |= NamesQuotedPrintable(colon < 0 ? line : line[..colon]);
                isInHead = colon < 0;
            }

            followsSoftBreak = isQuotedPrintable && !isInHead && line.EndsWith((byte)'=');
            spool.Write(followsSoftBreak ? line[..^1] : line);
        }

        return spool.Complete();
    }

    /// <summary>Whether a line states vCard 2.1 or vCalendar 1.0. Null if it states no version.</summary>
    public static bool? StatesOldVersion(ReadOnlySpan<byte> line)
    {
        var name = "VERSION:"u8;
        if (line.Length <= name.Length || !Ascii.EqualsIgnoreCase(line[..name.Length], name))
        {
            return null;
        }

        var version = line[name.Length..].Trim((byte)' ');
        return version.SequenceEqual("2.1"u8) || version.SequenceEqual("1.0"u8);
    }

    private static bool NamesQuotedPrintable(ReadOnlySpan<byte> head)
    {
        var name = "QUOTED-PRINTABLE"u8;
        for (var at = 0; at <= head.Length - name.Length; at++)
        {
            if (Ascii.EqualsIgnoreCase(head.Slice(at, name.Length), name))
            {
                return true;
            }
        }

        return false;
    }

    private static ReadOnlySpan<byte> TakeLine(ref ReadOnlySpan<byte> rest)
    {
        var end = rest.IndexOfAny((byte)'\r', (byte)'\n');
        var line = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
        return line;
    }
}
