using System.Globalization;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Ocr;

/// <summary>What Tesseract has read on one page, and how sure it is of that.</summary>
/// <param name="number">Counts from 1. Only a TIFF has several.</param>
internal sealed class OcrPage(int number)
{
    // Tesseract gives a word of a clean scan 90 or more of 100. Words that it makes of upside-down print stay far below.
    private const double SureConfidence = 80;

    private readonly List<Line> _lines = [];
    private int _characters;

    public int Number { get; } = number;

    /// <summary>The letters and digits of the words that Tesseract is sure of. Of two readings, the better one has more.</summary>
    public int SureCharacters { get; private set; }

    public bool IsEmpty => _lines.Count == 0;

    /// <summary>Whether so much is unsure that the page may lie on its side or upside down.</summary>
    public bool IsDoubtful => SureCharacters * 2 < _characters;

    /// <summary>Reads Tesseract's table. It has a row for each page, block, paragraph, line and word, in reading order.</summary>
    public static List<OcrPage> ReadTable(string table)
    {
        const string PageLevel = "1", ParagraphLevel = "3", LineLevel = "4", WordLevel = "5";
        List<OcrPage> pages = [];
        var (startsParagraph, startsLine) = (true, true);
        foreach (var row in table.AsSpan().EnumerateLines())
        {
            if (row.ToString().Split('\t') is not [var level, var page, .., var confidence, var word]) continue;
            if (level == PageLevel) pages.Add(new OcrPage(int.Parse(page, CultureInfo.InvariantCulture)));
            startsParagraph |= level == ParagraphLevel;
            startsLine |= level == LineLevel;
            if (level != WordLevel || string.IsNullOrWhiteSpace(word)) continue;

            if (startsLine) pages[^1]._lines.Add(new Line([], startsParagraph));
            pages[^1].Add(word.Trim(), double.Parse(confidence, CultureInfo.InvariantCulture));
            (startsParagraph, startsLine) = (false, false);
        }

        return pages;
    }

    /// <param name="sink">Gets a line for each line, and an empty line between paragraphs.</param>
    /// <param name="ownText">What the page has as text already. A line that mostly repeats it is left out.</param>
    public void WriteTo(TextSink sink, string ownText = "")
    {
        var known = ownText.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, line) in _lines.Where(line => !line.Repeats(known)).Index())
        {
            if (line.StartsParagraph && index > 0) sink.EndBlock();
            sink.AppendBlock(string.Join(' ', line.Words));
        }
    }

    private void Add(string word, double confidence)
    {
        var characters = word.Count(char.IsLetterOrDigit);
        _lines[^1].Words.Add(word);
        _characters += characters;
        if (confidence >= SureConfidence) SureCharacters += characters;
    }

    private sealed record Line(List<string> Words, bool StartsParagraph)
    {
        // Two readings of one line may differ in a word.
        public bool Repeats(HashSet<string> known) => Words.Count(known.Contains) * 10 >= Words.Count * 9;
    }
}
