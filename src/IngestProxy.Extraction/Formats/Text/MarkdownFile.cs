using System.Buffers;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;
using Markdig;
using Markdig.Extensions.EmphasisExtras;
using Markdig.Syntax;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>Has Markdig parse a Markdown file, in pieces that bound its memory and its time.</summary>
internal static class MarkdownFile
{
    // A piece ends at the first empty line after this many characters, and at any line after four times as many.
    private const int PieceLength = 1 << 20;

    // The parser's time can grow with the square of the marks in one block. A file may spend this much on blocks with
    // more than the usual number, such as a table of links. A block that would cost more is read as plain text.
    private const int UsualMarks = 200,
        MostSquaredMarks = 64_000_000;

    private static readonly SearchValues<char> Marks = SearchValues.Create("[]*_~`<>&\\|");

    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UseYamlFrontMatter()
        .UsePipeTables()
        .UseTaskLists()
        .UseFootnotes()
        .UseEmphasisExtras(EmphasisExtraOptions.Strikethrough)
        .Build();

    public static void Report(ReadOnlySpan<char> text, ExtractionContext context)
    {
        for (long budget = MostSquaredMarks; !text.IsEmpty; )
        {
            context.Budget.ReportProgress();
            var (sound, length) = MeasurePiece(text, ref budget);
            if (TryParse(text[..sound].ToString()) is { } document)
            {
                new MarkdownBlocks(context).Report(document);
            }
            else
            {
                sound = 0;
            }

            PlainParagraphs.Report(text[sound..length], context.Text);
            text = text[length..];
        }
    }

    // The library refuses what is nested too deeply.
    private static MarkdownDocument? TryParse(string piece)
    {
        try
        {
            return Markdown.Parse(piece, Pipeline);
        }
        catch (Exception fault) when (LibraryCall.IsRefusal(fault))
        {
            return null;
        }
    }

    // The piece's length, and that of its start without a last block that has too many marks.
    private static (int Sound, int Length) MeasurePiece(ReadOnlySpan<char> text, ref long budget)
    {
        var at = 0;
        var blockStart = 0;
        var marks = 0;
        var isInFence = false;
        while (at < text.Length && at < 4 * PieceLength)
        {
            var line = text[at..].IndexOf('\n') is >= 0 and var end ? text.Slice(at, end + 1) : text[at..];
            var endsBlock = line.IsWhiteSpace() || line is ['-' or '*', ' ', ..];
            if (endsBlock && !TrySpend(marks, ref budget))
            {
                return (blockStart, at);
            }

            if (endsBlock && at > PieceLength && !isInFence)
            {
                return (at, at);
            }

            if (endsBlock)
            {
                blockStart = at;
                marks = 0;
            }

            isInFence ^= line.StartsWith("```", StringComparison.Ordinal);
            marks += CountMarks(line);
            at += line.Length;
        }

        return (TrySpend(marks, ref budget) ? at : blockStart, at);
    }

    private static bool TrySpend(long marks, ref long budget)
    {
        if (marks <= UsualMarks)
        {
            return true;
        }

        if (marks * marks > budget)
        {
            return false;
        }

        budget -= marks * marks;
        return true;
    }

    // The bars of a table's ordinary row cost the parser little.
    private static int CountMarks(ReadOnlySpan<char> line)
    {
        const int MostBarsOfRow = 64;
        var bars = line.Count('|');
        return line.CountAny(Marks) - (bars <= MostBarsOfRow ? bars : 0);
    }
}
