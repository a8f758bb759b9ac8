namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Writes a file's blocks as one text in Markdown.</summary>
internal static class MarkdownWriter
{
    /// <param name="blocks">The blocks, in reading order.</param>
    /// <param name="maxChars">The limit; negative for none. The text is cut after a word where it can be.</param>
    public static (string Text, bool IsCut) Write(List<Block> blocks, int maxChars)
    {
        var output = new MarkdownBuilder(maxChars < 0 ? int.MaxValue : maxChars);
        var lines = blocks.SelectMany(block => block.Lines.Select((_, index) => PlacedLine.Of(block, index)));
        var isWhole = Fill(output, lines);
        return (output.ToString(), !isWhole);
    }

    /// <summary>Adds lines until one has no room, and then as many words of that line as fit.</summary>
    /// <param name="output">Receives the lines.</param>
    /// <param name="lines">The lines to add.</param>
    /// <param name="written">Receives what has been added, if the caller wants to know.</param>
    /// <returns>Whether all lines had room.</returns>
    public static bool Fill(MarkdownBuilder output, IEnumerable<PlacedLine> lines, List<PlacedLine>? written = null)
    {
        foreach (var line in lines)
        {
            if (output.TryAppend(line))
            {
                written?.Add(line);
                continue;
            }

            var cutter = new LineCutter(line);
            var part = cutter.AppendPart(output, BreakKind.Word);
            if (part is null && output.Length == 0)
            {
                part = cutter.AppendPart(output, BreakKind.Word, PartForm.Paragraph)
                    ?? cutter.AppendPart(output, BreakKind.Character, PartForm.Paragraph);
            }

            if (part is not null)
            {
                written?.Add(part.Value);
            }

            return false;
        }

        return true;
    }
}
