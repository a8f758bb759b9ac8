using System.Text;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>
/// The lines of a page that hold right-to-left text. PDFium gets the letters of such a word right, but not the order of
/// words where the directions mix. So each of its lines is put into reading order, and then counts as one run.
/// </summary>
internal sealed class PdfiumBidiLines
{
    // The line of each of PDFium's characters; null in a line that reads from left to right.
    private readonly Line?[] _lines;

    /// <param name="textPage">PDFium's text of the page.</param>
    /// <param name="count">Its characters.</param>
    /// <param name="hasMeaning">Tells the character at an index from the number of a glyph.</param>
    public PdfiumBidiLines(nint textPage, int count, Func<int, bool> hasMeaning)
    {
        _lines = new Line[count];
        for (int first = 0, end; first < count; first = end)
        {
            var hasRightToLeft = false;
            for (end = first; end < count; )
            {
                var character = Pdfium.FPDFText_GetUnicode(textPage, end);
                var isRightToLeft = character <= char.MaxValue && BidiLine.IsRightToLeft((char)character);
                hasRightToLeft = hasRightToLeft || (isRightToLeft && hasMeaning(end));
                var endsLine =
                    character == '\n'
                        ? Pdfium.FPDFText_IsGenerated(textPage, end) == 1
                        : Pdfium.FPDFText_IsHyphen(textPage, end) == 1;
                end++;
                if (endsLine)
                {
                    break;
                }
            }

            if (hasRightToLeft)
            {
                _lines.AsSpan(first..end).Fill(Reorder(textPage, first, end));
            }
        }
    }

    public Line? LineAt(int index) => _lines[index];

    /// <summary>How often the page must be turned clockwise for a character to stand upright.</summary>
    public static int QuarterTurns(nint textPage, int index) =>
        -(int)Math.Round(Pdfium.FPDFText_GetCharAngle(textPage, index) / (Math.PI / 2)) & 3;

    private static Line Reorder(nint textPage, int first, int end)
    {
        var asFound = new StringBuilder();
        var line = new BidiLine();
        var isStraight = true;
        var lineStart = double.MaxValue;
        var lineEnd = double.MinValue;
        int? turns = null,
            firstLetter = null;
        for (var index = first; index < end; index++)
        {
            var code = PdfiumGlyphs.CharacterAt(textPage, index);
            if (code is 0 or '\r' or '\n')
            {
                continue;
            }

            if (Pdfium.FPDFText_GetLooseCharBox(textPage, index, out var box) == 0)
            {
                continue;
            }

            var isSpace = code is ' ';
            if (!isSpace)
            {
                isStraight &= QuarterTurns(textPage, index) == (turns ??= QuarterTurns(textPage, index));
            }

            var (left, right, height) = AlongBaseline(box, turns ?? 0);
            if (!isSpace)
            {
                (lineStart, lineEnd) = (Math.Min(lineStart, left), Math.Max(lineEnd, right));
            }

            if (code <= char.MaxValue && char.IsLetter((char)code))
            {
                firstLetter ??= index;
            }

            foreach (var unit in PdfiumGlyphs.UnitsOf(code))
            {
                asFound.Append(unit);
                line.Add(unit, left, right, height);
            }
        }

        var placement = new PdfiumRun(textPage, firstLetter ?? first).Placement;
        var origin = turns switch
        {
            1 => placement.Y,
            2 => -placement.X,
            3 => -placement.Y,
            _ => placement.X,
        };
        var text = Characters.Normalize(isStraight ? line.ToString() : asFound.ToString());
        return new Line(text, placement, (float)lineStart - origin, (float)lineEnd - origin);
    }

    private static (double Left, double Right, double Height) AlongBaseline(Pdfium.Box box, int turns) =>
        turns switch
        {
            0 => (box.Left, box.Right, box.Top - box.Bottom),
            1 => (box.Bottom, box.Top, box.Right - box.Left),
            2 => (-box.Right, -box.Left, box.Top - box.Bottom),
            _ => (-box.Top, -box.Bottom, box.Right - box.Left),
        };

    internal sealed class Line(string text, RunPlacement placement, float start, float end)
    {
        private bool _isAdded;

        /// <summary>Adds the line for the first of its objects, and nothing for the others.</summary>
        /// <returns>False if the page has no room for it.</returns>
        public bool TryAddOnce(PageGlyphs page)
        {
            if (_isAdded)
            {
                return true;
            }

            if (!page.HasRoomFor(text.Length + 1))
            {
                return false;
            }

            _isAdded = true;
            var run = page.BeginRun(placement, text.Length + 1);
            run.Add(text + " ", start, end);
            page.EndRun(run);
            return true;
        }
    }
}
