namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Finds the whole sentences at the end of a passage that the next one may repeat.</summary>
internal static class Overlap
{
    /// <param name="lines">The passage's lines, of which the last ends with a whole sentence.</param>
    /// <param name="startsMidSentence">Whether the first line starts in the middle of a sentence.</param>
    /// <param name="maxChars">The most characters of text.</param>
    /// <returns>Choices of what to repeat, the longest first.</returns>
    public static IEnumerable<List<PlacedLine>> Choices(List<PlacedLine> lines, bool startsMidSentence, int maxChars)
    {
        // If a choice leaves no room for what follows, the next has at most half of its text.
        while (LongestChoice(lines, startsMidSentence, maxChars) is { Count: > 0 } choice)
        {
            yield return choice;
            maxChars = choice.Sum(written => written.Line.Text.Length) / 2;
        }
    }

    private static List<PlacedLine> LongestChoice(List<PlacedLine> lines, bool startsMidSentence, int room)
    {
        const int SeparatorLength = 2;
        List<PlacedLine> choice = [];
        for (var index = lines.Count - 1; index >= 0 && lines[index].Block.IsProse; index--)
        {
            var (block, line, _) = lines[index];
            var labelLength = block.Kind is BlockKind.List ? (line.Number?.Length ?? 1) + 1 : 0;
            var markup = labelLength + line.Links.Sum(link => link.Address.Length + "[]()".Length);
            var startsWithSentence = index > 0 || !startsMidSentence;
            if (startsWithSentence && line.Text.Length + markup <= room)
            {
                choice.Add(lines[index]);
                room -= line.Text.Length + markup + SeparatorLength;
                continue;
            }

            if (LastSentences(line, room) is { } end)
            {
                choice.Add(PlacedLine.Paragraph(end, block.File));
            }

            break;
        }

        choice.Reverse();
        return choice;
    }

    private static BlockLine? LastSentences(BlockLine line, int room)
    {
        var text = line.Text;
        var start = line.Text.Length;
        var earliest = Math.Max(0, text.Length - room - 2);
        var end = TextBreaks.Last(text, earliest, text.Length - 1, BreakKind.Sentence);
        while (end > earliest)
        {
            var next = TextBreaks.SkipSpace(text, end);
            if (text.Length - next <= room)
            {
                start = next;
            }

            end = TextBreaks.Last(text, earliest, end - 1, BreakKind.Sentence);
        }

        return start < text.Length ? line.Slice(start, text.Length) : null;
    }
}
