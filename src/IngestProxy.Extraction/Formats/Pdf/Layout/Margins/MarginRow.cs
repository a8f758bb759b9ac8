using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Margins;

/// <summary>A row near the top or the bottom of a page, in the form in which it is compared with those of others.</summary>
internal sealed partial class MarginRow
{
    private const int MostNumbers = 8;

    // In points: how far a running header may move from page to page.
    private const float MostShift = 4;

    private readonly List<long> _numbers = [];
    private readonly int _page, _letters, _letterCount;
    private readonly float _fromEdge;
    private readonly bool _isAtTop;

    // A phrase at either end of the row that is only a number.
    private readonly int? _ownNumber;

    public MarginRow(Row row, LayoutPage page, bool isAtTop)
    {
        (Size, _page, _isAtTop) = (row.Size, page.Number, isAtTop);
        _fromEdge = isAtTop ? row.Baseline - page.Bounds.Top : page.Bounds.Bottom - row.Baseline;
        foreach (var phrase in row.Phrases)
        {
            var isInNumber = false;
            foreach (var character in phrase.Text)
            {
                // A sum, so that the parts may change sides between left and right pages.
                if (char.IsLetter(character)) (_letters, _letterCount) = (_letters + (character * character * character), _letterCount + 1);
                var isDigit = char.IsAsciiDigit(character);
                if (isDigit && !isInNumber && _numbers.Count < MostNumbers) _numbers.Add(0);
                if (isDigit) _numbers[^1] = (_numbers[^1] * 10) + (character - '0');
                isInNumber = isDigit;
            }
        }

        _ownNumber = int.TryParse(row.First.Text, out var number) || int.TryParse(row.Last.Text, out number) ? number : null;
        IsPageNumber = row.Count == 1 && PageNumber().IsMatch(row.First.Text);
    }

    public float Size { get; }

    public int Page => _page;

    /// <summary>Whether it reads as nothing but a page's number.</summary>
    public bool IsPageNumber { get; }

    public bool IsInPlaceOf(MarginRow other) =>
        _isAtTop == other._isAtTop && Math.Abs(_fromEdge - other._fromEdge) < MostShift
        && Math.Abs(Size - other.Size) < Size / 8;

    /// <summary>Whether it has the same letters and numbers.</summary>
    public bool Equals(MarginRow other, bool butForPageNumber)
    {
        if ((_letters, _letterCount, _numbers.Count) != (other._letters, other._letterCount, other._numbers.Count)) return false;
        var step = butForPageNumber ? other._page - _page : 0;
        return _numbers.TrueForAll(number => other._numbers.Contains(number) || other._numbers.Contains(number + step));
    }

    /// <summary>Whether both have a page's number at one end, whatever the titles of their chapters beside it.</summary>
    public bool CountsOn(MarginRow other) => other._ownNumber - _ownNumber == other._page - _page;

    [GeneratedRegex(
        @"\A[-–—(\[ ]*(?:(?i:p ?a ?g ?e|seite|p[aá]gina|p\.) ?)?(?:(?:[A-Z]{1,2} ?[-–] ?)?[0-9]{1,3}|[ivx]{1,6})"
            + @"(?: ?(?:/|of|von|de|sur|di) ?[0-9]{1,4})?(?: ?\| ?P ?a ?g ?e)?[-–—)\] ]*\z")]
    private static partial Regex PageNumber();
}
