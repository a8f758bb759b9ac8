using System.Buffers;
using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Sources;

/// <summary>Makes the words of a page from what OCR has read. Their sizes are judged by their ink.</summary>
internal static class OcrWords
{
    // A picture counts as a page whose usual letters have this size, in points.
    private const float UsualSize = 10;

    // In ems: the height of small letters, of tall ones, and how far some reach below the baseline.
    private const float SmallHeight = 0.5f,
        TallHeight = 0.71f,
        Depth = 0.21f;

    // A line whose size differs from the usual one by less than this factor has the usual one.
    private const float Tolerance = 1.22f;

    private static readonly SearchValues<char> SmallLetters = SearchValues.Create("acegmnopqrsuvwxyz.,:;-");
    private static readonly SearchValues<char> DeepLetters = SearchValues.Create("gjpqyQ()[]/");

    public static LayoutPage Read(int number, OcrPage source)
    {
        var lines = source.Lines;
        var text = new StringBuilder();
        foreach (var line in lines)
        {
            text.AppendJoin(' ', line.Words.Select(word => word.Text)).Append('\n');
        }

        var page = new LayoutPage(number)
        {
            Text = text.ToString(),
            Frame = new PageFrame(0, GlyphWords.IsMostlyRightToLeft(text.ToString())),
        };
        if (lines.Count == 0)
        {
            return page;
        }

        var usual = Median(lines.SelectMany(line => line.Words).Select(SizeOf));
        var scale = UsualSize / usual;
        var at = 0;
        page.Bounds = page.Frame.BoxOf(0, 0, source.Size.Width * scale, -source.Size.Height * scale);
        foreach (var line in lines)
        {
            var size = Median(line.Words.Select(SizeOf));
            if (size < usual * Tolerance && size > usual / Tolerance)
            {
                size = usual;
            }

            var baseline = Median(line.Words.Select(word => word.Top + word.Height - (DepthOf(word) * size)));
            page.Lines.Add(new SourceLine(page.Words.Count, line.Words.Count, line.StartsParagraph, LineKind.Level));
            foreach (var word in line.Words)
            {
                var box = page.Frame.BoxOf(word.Left * scale, 0, ((float)word.Left + word.Width) * scale, 0);
                page.Words.Add(
                    new Word
                    {
                        Start = at,
                        Length = word.Text.Length,
                        Left = box.Left,
                        Right = box.Right,
                        Baseline = baseline * scale,
                        Size = size * scale,
                        MarkedContent = GlyphRun.Unmarked,
                    }
                );
                at += word.Text.Length + 1;
            }
        }

        return page;
    }

    private static float SizeOf(OcrPage.Word word)
    {
        var isSmall = !word.Text.AsSpan().ContainsAnyExcept(SmallLetters);
        return Math.Max(word.Height, 1) / ((isSmall ? SmallHeight : TallHeight) + DepthOf(word));
    }

    private static float DepthOf(OcrPage.Word word) => word.Text.AsSpan().ContainsAny(DeepLetters) ? Depth : 0;

    private static float Median(IEnumerable<float> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
