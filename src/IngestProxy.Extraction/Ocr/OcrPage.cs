using System.Globalization;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Ocr;

/// <summary>What Tesseract has read on one page, and how sure it is of that.</summary>
/// <param name="number">The page's number, from 1. Only a TIFF has several pages.</param>
internal sealed class OcrPage(int number)
{
    // Tesseract gives a word of a clean scan 90 or more of 100. Words that it makes of upside-down print stay far
    // below.
    private const double SureConfidence = 80;

    private readonly List<Line> _lines = [];
    private int _characters;

    public int Number { get; set; } = number;

    /// <summary>
    /// The letters and digits of the words that Tesseract is sure of. Of two readings, the better one has more.
    /// </summary>
    public int SureCharacters { get; private set; }

    /// <summary>The page's size in pixels.</summary>
    public (int Width, int Height) Size { get; private init; }

    public IReadOnlyList<Line> Lines => _lines;

    public bool IsEmpty => _lines.Count == 0;

    /// <summary>Whether so much is unsure that the page may lie on its side or upside down.</summary>
    public bool IsDoubtful => SureCharacters * 2 < _characters;

    /// <summary>
    /// Reads Tesseract's table. It has a row for each page, block, paragraph, line and word, in reading order.
    /// </summary>
    public static List<OcrPage> ReadTable(string table)
    {
        const string PageLevel = "1";
        const string ParagraphLevel = "3";
        const string LineLevel = "4";
        const string WordLevel = "5";
        List<OcrPage> pages = [];
        var startsParagraph = true;
        var startsLine = true;
        foreach (var row in table.AsSpan().EnumerateLines())
        {
            var cells = row.ToString().Split('\t');
            if (cells is not [var level, var page, .., var confidence, var word])
            {
                continue;
            }

            var (left, top, width, height) = BoxIn(cells);
            if (level == PageLevel)
            {
                pages.Add(new OcrPage(int.Parse(page, CultureInfo.InvariantCulture)) { Size = (width, height) });
            }

            startsParagraph |= level == ParagraphLevel;
            startsLine |= level == LineLevel;
            if (level != WordLevel || string.IsNullOrWhiteSpace(word))
            {
                continue;
            }

            if (startsLine)
            {
                pages[^1]._lines.Add(new Line([], startsParagraph));
            }

            var placed = new Word(word.Trim(), left, top, width, height);
            pages[^1].Add(placed, double.Parse(confidence, CultureInfo.InvariantCulture));
            startsParagraph = false;
            startsLine = false;
        }

        return pages;
    }

    /// <summary>Takes out each line that mostly repeats what the page has as text already.</summary>
    public void RemoveRepeatsOf(string ownText)
    {
        var known = ownText
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        _lines.RemoveAll(line => line.Repeats(known));
    }

    /// <summary>Writes a line for each line, and an empty line between paragraphs.</summary>
    public void WriteTo(TextSink sink)
    {
        foreach (var (index, line) in _lines.Index())
        {
            if (line.StartsParagraph && index > 0)
            {
                sink.EndBlock();
            }

            sink.AppendBlock(string.Join(' ', line.Words.Select(word => word.Text)));
        }
    }

    private static (int Left, int Top, int Width, int Height) BoxIn(string[] cells)
    {
        if (cells is not [.., var left, var top, var width, var height, _, _])
        {
            return default;
        }

        return (NumberIn(left), NumberIn(top), NumberIn(width), NumberIn(height));

        static int NumberIn(string cell) => int.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : 0;
    }

    private void Add(Word word, double confidence)
    {
        var characters = word.Text.Count(char.IsLetterOrDigit);
        _lines[^1].Words.Add(word);
        _characters += characters;
        if (confidence >= SureConfidence)
        {
            SureCharacters += characters;
        }
    }

    /// <summary>A word with the bounds of its ink, in pixels from the top left corner.</summary>
    internal readonly record struct Word(string Text, int Left, int Top, int Width, int Height);

    internal sealed record Line(List<Word> Words, bool StartsParagraph)
    {
        // Nine words in ten are enough, since two readings of one line may differ in a word.
        public bool Repeats(HashSet<string> known) =>
            Words.Count(word => known.Contains(word.Text)) * 10 >= Words.Count * 9;
    }
}
