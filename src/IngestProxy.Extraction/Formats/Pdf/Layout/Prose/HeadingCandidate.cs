using System.Text.RegularExpressions;
using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;
using IngestProxy.Extraction.Formats.Pdf.Tags;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>A short paragraph, which may be a heading by its tag, by a bookmark, or by its type and place.</summary>
internal sealed partial class HeadingCandidate
{
    private const int MostLines = 3,
        MostLinesOfTitle = 5,
        LongestHeading = 200,
        LongestInBodySize = 130;

    // Of the body's size. The larger the type, the less else is asked of a heading.
    private const float Smallest = 0.88f,
        SlightlyLarger = 1.055f,
        Larger = 1.12f,
        Large = 1.35f;

    private readonly TextBlock _block;
    private readonly PageBlock? _next;
    private readonly BodyType _body;
    private readonly string _text;
    private readonly HeadingStyle _style;

    private HeadingCandidate(TextBlock block, PageBlock? next, BodyType body)
    {
        _block = block;
        _next = next;
        _body = body;
        _text = block.Rows is [{ Count: 1 } only] ? only.First.Text.ToString() : block.ToString();
        var firstWord = _text.AsSpan(0, Math.Max(_text.IndexOf(' '), 0));
        _style = new HeadingStyle(
            Size: MathF.Round(block.Size * 2) / 2,
            IsBold: block.Rows.TrueForAll(static row => row.IsBold),
            IsInCapitals: Wording.IsInCapitals(_text),
            IsItalic: block.Rows.TrueForAll(static row => (row.Look & FontLook.Italic) != 0),
            NumberDepth: firstWord.IsEmpty ? 0 : Labels.DepthOfSectionNumber(firstWord)
        );
    }

    private float Scale => _block.Size / _body.Size;

    private bool IsEmphasized => (_style.IsBold && !_body.IsBold) || IsUnderlined(_block.Last);

    private bool LeadsProse => _next is TextBlock below && RunningText.IsLong(below.First.Main);

    private bool IsSentence =>
        _text is [.., not '.', '.' or '。'] && (_block.Rows.Count > 1 || _text.AsSpan().Count(' ') > 5);

    /// <returns>Null if the block is too long for a heading.</returns>
    public static HeadingCandidate? Of(TextBlock block, PageBlock? next, BodyType body) =>
        block.Rows.Count <= MostLinesOfTitle && block.Length <= LongestHeading ? new(block, next, body) : null;

    /// <param name="bookmarks">Those of the file.</param>
    /// <param name="startsSection">Whether it comes first on its page or under a heading.</param>
    /// <returns>Null if it is no heading.</returns>
    public HeadingStyle? Judge(Bookmarks? bookmarks, bool startsSection)
    {
        var letters = Wording.CountLetters(_text);
        if (letters < 2)
        {
            return null;
        }

        if (_block.Tag?.Block is { Kind: TagKind.Heading } tag)
        {
            // Authors give a heading's style to sentences too, and then make those look like the body.
            var isBody = (IsSentence || _text.Length > LongestInBodySize) && Scale <= Larger && !IsEmphasized;
            return isBody ? null : _style with { StatedLevel = tag.Level };
        }

        if (Wording.IsCaption(_text) || Labels.IsBullet(_text[0]))
        {
            return null;
        }

        // The entries of a table of contents have the bookmarks' titles too.
        if (bookmarks is { IsEmpty: false } && bookmarks.LevelOf(_text) is > 0 and var level)
        {
            var standsOut = Scale > Larger || IsEmphasized || _style.IsInCapitals || _style.IsItalic;
            if (standsOut || LeadsProse)
            {
                return _style with { StatedLevel = level };
            }
        }

        var isWorded = letters * 5 > _text.Length * 2 && !Wording.HasAddress(_text);
        var mayBeOne = isWorded && _block.Tag?.Figure is null && !_block.Rows.Exists(IsSpreadOut);
        return mayBeOne && LooksLikeHeading(startsSection) ? _style : null;
    }

    private bool LooksLikeHeading(bool startsSection)
    {
        if (Scale > Large)
        {
            return !IsSentence || _block.Rows.Count <= 2;
        }

        if (_block.Rows.Count > MostLines || Scale < Smallest || IsSentence)
        {
            return false;
        }

        if (Wording.StartsLower(_text) || _text[^1] is ',' or ';')
        {
            return false;
        }

        if (Scale > Larger)
        {
            return !IsDetail();
        }

        var isBesideNext = _next is not (null or FigureBlock) && _next.Box.Top < _block.Box.CenterY;
        if (_text.Length > LongestInBodySize || isBesideNext)
        {
            return false;
        }

        if (!IsEmphasized)
        {
            return IsSetOff(startsSection) && !IsDetail();
        }

        return (_next is not null || (_block.HasRoomAbove && _text[^1] == ':')) && !IsDetail();
    }

    // Without weight or size, a heading is a line of its own with room above it and its text close below.
    private bool IsSetOff(bool startsSection)
    {
        if (_block.Rows.Count > 1 || _text[^1] == '.' || _next is not TextBlock { First.Main: var below })
        {
            return false;
        }

        if (below.Box.Top - _block.Box.Bottom > 4 * _block.Size)
        {
            return false;
        }

        if (_block.HasRoomAbove && Scale > SlightlyLarger && _block.Size > SlightlyLarger * below.Size)
        {
            return true;
        }

        const int LongestNumbered = 60;
        var isNumbered = _style.NumberDepth > 1 && _text.Length < LongestNumbered;
        var differs = _style.IsInCapitals || _style.IsItalic || isNumbered;
        if (!differs || !(_block.HasRoomAbove || startsSection) || !LeadsProse)
        {
            return false;
        }

        return !Wording.IsInCapitals(below.Text) && !(_style.IsItalic && (below.Look & FontLook.Italic) != 0);
    }

    // A remark in brackets, a line of an address, a date, or a label with a figure.
    private bool IsDetail() =>
        (_text is ['(', .., ')'] && !Labels.IsItemNumber(_block.First.First.WordAt(0)))
        || (_text.AsSpan().ContainsAnyInRange('0', '9') && Detail().IsMatch(_text));

    // Several phrases in a line are the heads of columns, an entry with its page, or a label with its field.
    // Only a heading's number may stand apart.
    private static bool IsSpreadOut(Row row) =>
        row.Count > 2
        || row.Last.Kind is LineKind.Field
        || (row.First.Text.Length > 10 && row.Last.Left - row.First.Right > 3 * row.Size);

    private static bool IsUnderlined(Row row)
    {
        foreach (var rule in row.Main.Page.Rulings.AcrossBetween(row.Baseline, row.Baseline + (0.35f * row.Size)))
        {
            var fits = Math.Abs(rule.Start - row.Left) < 2 * row.Size && Math.Abs(rule.End - row.Right) < row.Size;
            if (fits)
            {
                return row.Main.Words[0].Link == 0;
            }
        }

        return false;
    }

    [GeneratedRegex(
        @"[0-9]{5}|\A[0-9]{3,4} \S+ \S+,"
            + @"|\A(?:\S+ ){1,3}[0-9]{1,2}(?:st|nd|rd|th)?, [0-9]{4}\z"
            + @"|\A[^0-9:]{1,30}: ?(?:\S+ )?[$€£]?[0-9]"
    )]
    private static partial Regex Detail();
}
