using System.Globalization;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>Takes apart a reference such as <c>AB12</c>. Rows and columns count from 1.</summary>
internal static class CellAddress
{
    public const int MostLetters = 3; // The last column is XFD.

    public static int? ColumnOf(ReadOnlySpan<char> address)
    {
        int column = 0,
            letters = 0;
        for (; letters < address.Length && char.IsAsciiLetter(address[letters]); letters++)
        {
            column = (column * 26) + (address[letters] | 0x20) - 'a' + 1;
        }

        return letters is > 0 and <= MostLetters ? column : null;
    }

    public static int? RowOf(ReadOnlySpan<char> address) =>
        int.TryParse(
            address[Math.Max(0, address.IndexOfAnyInRange('0', '9'))..],
            CultureInfo.InvariantCulture,
            out var row
        )
            ? row
            : null;
}
