using System.Text;

namespace IngestProxy.Extraction.Formats.Office.Cells;

/// <summary>
/// The words of a header or footer (18.3.1.46), without its codes for fonts, colours, page numbers and dates.
/// </summary>
internal static class HeaderText
{
    private const int ColourLength = 6;

    /// <returns>The left, centre and right sections, with tabs between those that have text.</returns>
    public static string Of(ReadOnlySpan<char> coded)
    {
        StringBuilder left = new(),
            centre = new(),
            right = new();
        var section = centre;
        for (int next; (next = coded.IndexOf('&')) >= 0 && next + 1 < coded.Length; )
        {
            section.Append(coded[..next]);
            var code = coded[next + 1];
            coded = coded[(next + 2)..];
            if (code == '&')
            {
                section.Append('&');
            }
            else if (code is 'L' or 'C' or 'R')
            {
                section =
                    code == 'L' ? left
                    : code == 'C' ? centre
                    : right;
            }
            else if (code == '"')
            {
                coded = coded[(coded.IndexOf('"') + 1)..];
            }
            else if (code == 'K')
            {
                coded = coded[Math.Min(ColourLength, coded.Length)..];
            }
            else if (char.IsAsciiDigit(code))
            {
                coded = coded.TrimStart("0123456789");
            }
        }

        section.Append(coded);
        return string.Join('\t', new[] { left, centre, right }.Where(text => text.Length > 0));
    }
}
