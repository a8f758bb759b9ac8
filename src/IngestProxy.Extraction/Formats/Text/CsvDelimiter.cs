using System.Text.RegularExpressions;

namespace IngestProxy.Extraction.Formats.Text;

/// <summary>Finds the character that parts the columns of a text, and tells a table from prose with commas.</summary>
internal static partial class CsvDelimiter
{
    /// <summary>The length of Excel's first line <c>sep=;</c>.</summary>
    public const int StatementLength = 5;

    private const int RowsToJudge = 100,
        CharactersToJudge = 1 << 17,
        MostTitleRows = 5,
        LongestHeader = 80;

    // On a tie the first wins, since the numbers in a table with semicolons have commas.
    private const string Candidates = "\t;,|";

    public static char? Stated(ReadOnlySpan<char> text) =>
        text is ['s', 'e', 'p', '=', var delimiter, '\r' or '\n', ..] ? delimiter : null;

    /// <param name="text">The whole text.</param>
    /// <param name="isKnownAsTable">Whether its name or its type says that it is one.</param>
    /// <returns>Null if it is no table.</returns>
    public static char? Find(ReadOnlySpan<char> text, bool isKnownAsTable)
    {
        if (Stated(text) is { } stated)
        {
            return stated;
        }

        var head = text[..Math.Min(text.Length, CharactersToJudge)];
        if (!isKnownAsTable && StartsLikeJsonOrLog().IsMatch(head))
        {
            return null;
        }

        (char? Delimiter, double Share) best = (isKnownAsTable ? ',' : null, 0);
        foreach (var candidate in Candidates)
        {
            if (!head.Contains(candidate) || (candidate == '|' && !isKnownAsTable))
            {
                continue;
            }

            var rows = Measure(head, candidate);
            var usual = rows.Where(row => row.Fields > 1)
                .CountBy(row => row.Fields)
                .DefaultIfEmpty()
                .MaxBy(count => count.Value);
            var share = (double)usual.Value / rows.Count;
            if (share > best.Share && (isKnownAsTable || IsTable(rows, usual.Key)))
            {
                best = (candidate, share);
            }
        }

        return best.Delimiter;
    }

    private static bool IsTable(List<RowShape> rows, int columns)
    {
        var titles = rows.FindIndex(row => row.Fields == columns);
        if (titles > MostTitleRows || rows[titles].LongestField > LongestHeader)
        {
            return false;
        }

        // The last row may be cut off.
        var body = rows[titles..(rows.Count - titles > 3 ? ^1 : ^0)];
        var regular = body.FindAll(row => row.Fields == columns);
        var isRegular =
            regular.Count >= Math.Max(columns == 2 ? 3 : 2, titles + 1) && regular.Count * 10 >= body.Count * 9;

        // Indented lines, and statements that end with a semicolon, have one field with text.
        var isFilled = regular.Count(row => row.Filled > 1) * 2 > regular.Count;
        var isLikeProse = regular.Count(row => row.IsLikeProse) * 2 >= regular.Count;
        return isRegular && isFilled && !isLikeProse;
    }

    private static List<RowShape> Measure(ReadOnlySpan<char> head, char delimiter)
    {
        List<RowShape> rows = [];
        int count = 0,
            filled = 0,
            spaced = 0,
            words = 0,
            longest = 0;
        for (var fields = new CsvFields(head, delimiter); rows.Count < RowsToJudge && fields.Next(); )
        {
            var field = fields.Field;
            (count, longest) = (count + 1, Math.Max(longest, field.Length));
            if (!field.IsWhiteSpace())
            {
                (filled, words) = (filled + 1, words + field.Trim().Count(' ') + 1);
            }

            if (count > 1 && !fields.IsQuoted && field is [' ', ..])
            {
                spaced++;
            }

            if (!fields.EndsRow)
            {
                continue;
            }

            // Prose has a space after each comma, and several words or a full stop. Code has brackets.
            var isSentence = words > 2 * count || field.TrimEnd() is [] or [.., '.' or '!' or '?' or ';' or ')' or '{'];
            var isLikeProse = delimiter != '\t' && spaced > 0 && spaced >= filled - 1 && isSentence;
            if (count > 1 || filled > 0)
            {
                rows.Add(new RowShape(count, filled, longest, isLikeProse));
            }

            count = filled = spaced = words = longest = 0;
        }

        return rows;
    }

    // Many logs put a comma before the milliseconds.
    [GeneratedRegex(@"\A\s*([\[{]|[^\n,]{0,24}[0-9]{2}:[0-9]{2}:[0-9]{2},[0-9]{3}[ \]])")]
    private static partial Regex StartsLikeJsonOrLog();

    private readonly record struct RowShape(int Fields, int Filled, int LongestField, bool IsLikeProse);
}
