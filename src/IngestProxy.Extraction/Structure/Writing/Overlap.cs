namespace IngestProxy.Extraction.Structure.Writing;

/// <summary>Finds the whole sentences at the end of a passage that the next one may repeat.</summary>
internal static class Overlap
{
    /// <param name="lines">Those of the passage. Its last one ends with a sentence.</param>
    /// <param name="startsInSentence">Whether its first one starts within a sentence.</param>
    /// <param name="maxChars">The most characters of text.</param>
    /// <returns>Choices of what to repeat, the longest first.</returns>
    public static IEnumerable<List<PlacedLine>> Choices(List<PlacedLine> lines, bool startsInSentence, int maxChars)
    {
        // Where the longest leaves no room for what follows, each further one has at most half of its text.
        while (Longest(lines, startsInSentence, maxChars) is { Count: > 0 } choice)
        {
            yield return choice;
            maxChars = choice.Sum(written => written.Line.Text.Length) / 2;
        }
    }

    private static List<PlacedLine> Longest(List<PlacedLine> lines, bool startsInSentence, int room)
    {
        const int Separator = 2;
        List<PlacedLine> choice = [];
        for (var index = lines.Count - 1; index >= 0 && lines[index].Block.IsProse; index--)
        {
            var (block, line, _) = lines[index];
            var markup =
                (block.Kind is BlockKind.List ? (line.Number?.Length ?? 1) + 1 : 0)
                + line.Links.Sum(link => link.Address.Length + "[]()".Length);
            if (line.Text.Length + markup <= room && !(index == 0 && startsInSentence))
            {
                choice.Add(lines[index]);
                room -= line.Text.Length + markup + Separator;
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
        for (
            var limit = text.Length - 1;
            TextBreaks.Last(text, earliest, limit, BreakKind.Sentence) is var end && end > earliest;

        )
        {
            var next = TextBreaks.SkipSpace(text, end);
            if (text.Length - next <= room)
            {
                start = next;
            }

            limit = end - 1;
        }

        return start < text.Length ? line.Slice(start, text.Length) : null;
    }
}
