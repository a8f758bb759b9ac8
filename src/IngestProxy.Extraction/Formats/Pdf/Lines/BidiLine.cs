using System.Globalization;
using System.Text;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>
/// Puts a line that holds right-to-left text into reading order. A PDF keeps only where each glyph stands, so this runs
/// Unicode's bidirectional algorithm (UAX #9) backwards, for words: the letters of each word must come in reading order
/// already.
/// </summary>
internal sealed class BidiLine
{
    // Of a glyph's height: wider than kerning, narrower than a space.
    private const double WordGap = 0.12;

    private readonly List<Piece> _pieces = [];
    private (double Left, double Right) _lastGlyph;
    private bool _afterSpace;

    private enum Kind
    {
        Neutral,
        Number,
        LeftToRight,
        RightToLeft,
    }

    public static bool HasRightToLeft(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('\u0590', '\u08FF')
        || text.ContainsAnyInRange('\uFB1D', '\uFDFF')
        || text.ContainsAnyInRange('\uFE70', '\uFEFC');

    public static bool IsRightToLeft(char character) =>
        character is (>= '\u0590' and <= '\u08FF') or (>= '\uFB1D' and <= '\uFDFF') or (>= '\uFE70' and <= '\uFEFC');

    public void Add(char character, double left, double right, double height)
    {
        if (char.IsWhiteSpace(character))
        {
            _afterSpace = true;
            return;
        }

        var kind = KindOf(character);
        var last = _afterSpace ? null : _pieces.LastOrDefault();
        var isMark = char.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark;
        if (
            last is null
            || !(isMark || char.IsLowSurrogate(character) || (kind == last.Kind && kind is not Kind.Neutral))
        )
        {
            _pieces.Add(
                last = new Piece(kind)
                {
                    Left = left,
                    Right = right,
                    Height = height,
                }
            );
        }

        // Lam and alef share one glyph, whose two letters were turned round with the rest of the word.
        var isTurnedLigature =
            character is 'ل' && (left, right) == _lastGlyph && last.Text is [.., 'ا' or 'أ' or 'إ' or 'آ'];
        last.Text.Insert(last.Text.Length - (isTurnedLigature ? 1 : 0), character);
        (last.Left, last.Right) = (Math.Min(last.Left, left), Math.Max(last.Right, right));
        _lastGlyph = (left, right);
        _afterSpace = false;
    }

    public override string ToString()
    {
        var line = InVisualOrder();
        var rightToLeft = Letters(Kind.RightToLeft) >= Letters(Kind.LeftToRight);

        // In a right-to-left line, Latin phrases keep their order by being turned twice.
        Turn(line, rightToLeft ? Kind.LeftToRight : Kind.RightToLeft);
        if (rightToLeft)
        {
            line.Reverse();
        }

        foreach (var pair in (ReadOnlySpan<string>)["()", "[]", "{}"])
        {
            MirrorIfBackwards(line, pair[0], pair[1]);
        }

        return string.Concat(line.Select(piece => piece.Text));
    }

    private static Kind KindOf(char character) =>
        char.IsDigit(character) ? Kind.Number
        : !char.IsLetter(character) ? Kind.Neutral
        : IsRightToLeft(character) ? Kind.RightToLeft
        : Kind.LeftToRight;

    private int Letters(Kind kind) => _pieces.Where(piece => piece.Kind == kind).Sum(piece => piece.Text.Length);

    private List<Piece> InVisualOrder()
    {
        var line = new List<Piece>();
        foreach (var piece in _pieces.OrderBy(piece => piece.Left))
        {
            if (
                line is [.., var last]
                && (
                    piece.Left - last.Right > WordGap * piece.Height
                    || (piece.Kind == last.Kind && piece.Kind is not Kind.Neutral)
                )
            )
            {
                line.Add(new Piece(Kind.Neutral) { Text = new StringBuilder(" ") });
            }

            // UAX #9, W4: a separator between digits belongs to the number.
            if (
                piece.Kind is Kind.Number
                && line is [.., { Kind: Kind.Number } number, { Text: ['.' or ',' or ':' or '/' or '-'] } separator]
            )
            {
                number.Text.Append(separator.Text).Append(piece.Text);
                number.Right = piece.Right;
                line.RemoveAt(line.Count - 1);
            }
            else
            {
                line.Add(piece with { Text = new StringBuilder().Append(piece.Text) });
            }
        }

        return line;
    }

    /// <summary>
    /// Reverses each stretch that starts with a word of <paramref name="kind"/> and has none of the other direction.
    /// </summary>
    private static void Turn(List<Piece> line, Kind kind)
    {
        for (var start = 0; start < line.Count; start++)
        {
            if (line[start].Kind != kind)
            {
                continue;
            }

            var end = start;
            for (
                var at = start;
                at < line.Count && (line[at].Kind == kind || line[at].Kind is Kind.Neutral or Kind.Number);
                at++
            )
            {
                // W7: a number after Latin text goes with it.
                if (line[at].Kind == kind || (line[at].Kind, kind) is (Kind.Number, Kind.LeftToRight))
                {
                    end = at;
                }
            }

            line.Reverse(start, end - start + 1);
            start = end;
        }
    }

    // Some writers name a mirrored bracket by its shape and some by its meaning, so only the pairing can tell.
    private static void MirrorIfBackwards(List<Piece> line, char open, char close)
    {
        var brackets = line.FindAll(piece => piece.Text[0] == open || piece.Text[0] == close);
        if (brackets is not [var first, .., var last] || first.Text[0] != close || last.Text[0] != open)
        {
            return;
        }

        foreach (var bracket in brackets)
        {
            bracket.Text[0] = bracket.Text[0] == open ? close : open;
        }
    }

    private sealed record Piece(Kind Kind)
    {
        public StringBuilder Text { get; init; } = new();

        public double Left { get; set; }

        public double Right { get; set; }

        public double Height { get; init; }
    }
}
