using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

internal enum Margin
{
    Top,
    Bottom,
    Turned,
}

/// <summary>A row near an edge of a page, in the form in which it is compared with those of other pages.</summary>
internal sealed partial class MarginRow
{
    private const int MostNumbers = 8;

    // In points: how far a running header may move from page to page.
    private const float MostShift = 4;

    private readonly List<long> _numbers = [];
    private readonly int _pageHash;
    private readonly float _fromEdge;
    private readonly Margin _margin;

    // A phrase at either end of the row that is only a number.
    private readonly int? _ownNumber;

    // A sum over its words, so that the parts of a header may change sides between left and right pages.
    private int _wordsHash;

    public MarginRow(Row row, LayoutPage page, Margin margin)
    {
        Size = row.Size;
        Page = page.Number;
        _pageHash = page.TextHash;
        _margin = margin;
        _fromEdge = margin is Margin.Top ? row.Baseline - page.Bounds.Top : page.Bounds.Bottom - row.Baseline;
        foreach (var phrase in row.Phrases)
        {
            Read(phrase.Text);
        }

        var hasNumber = int.TryParse(row.First.Text, out var number) || int.TryParse(row.Last.Text, out number);
        _ownNumber = hasNumber ? number : null;
        IsPageNumber = row is { Count: 1, First.Text.Length: < 24 } && PageNumber().IsMatch(row.First.Text);
    }

    public float Size { get; }

    public int Page { get; }

    /// <summary>Whether it reads as nothing but a page's number.</summary>
    public bool IsPageNumber { get; }

    public bool IsInPlaceOf(MarginRow other) =>
        _margin == other._margin
        && Math.Abs(_fromEdge - other._fromEdge) < MostShift
        && Math.Abs(Size - other.Size) < Size / 8;

    /// <summary>Whether the two pages have the same text throughout, so that all their rows repeat.</summary>
    public bool IsOnCopyOf(MarginRow other) => _pageHash == other._pageHash;

    /// <summary>Whether it has the same words and numbers.</summary>
    public bool Repeats(MarginRow other, bool butForPageNumber)
    {
        if (_wordsHash != other._wordsHash || _numbers.Count != other._numbers.Count)
        {
            return false;
        }

        var step = butForPageNumber ? other.Page - Page : 0;
        foreach (var number in _numbers)
        {
            if (!other._numbers.Contains(number) && !other._numbers.Contains(number + step))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether both have a page's number at one end, whatever titles stand beside it.</summary>
    public bool CountsOn(MarginRow other) => other._ownNumber - _ownNumber == other.Page - Page;

    private void Read(ReadOnlySpan<char> text)
    {
        const int Multiplier = 1_000_003;
        var word = 0;
        var isInNumber = false;
        foreach (var character in text)
        {
            word = char.IsLetter(character) ? (word + character) * Multiplier : 0;
            _wordsHash += word;
            var isDigit = char.IsAsciiDigit(character);
            if (isDigit && !isInNumber && _numbers.Count < MostNumbers)
            {
                _numbers.Add(0);
            }

            if (isDigit)
            {
                _numbers[^1] = (_numbers[^1] * 10) + (character - '0');
            }

            isInNumber = isDigit;
        }
    }

    [GeneratedRegex(
        @"\A[-–—(\[ ]*(?:(?i:p ?a ?g ?e|seite|p[aá]gina|p\.) ?)?(?:(?:[A-Z]{1,2} ?[-–] ?)?[0-9]{1,3}|[ivx]{1,6})"
            + @"(?: ?(?:/|of|von|de|sur|di) ?[0-9]{1,4})?(?: ?\| ?P ?a ?g ?e)?[-–—)\] ]*\z"
    )]
    private static partial Regex PageNumber();
}
