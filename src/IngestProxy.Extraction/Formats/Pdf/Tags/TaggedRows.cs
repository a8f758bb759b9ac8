using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Tags;

/// <summary>Finds the column of each cell of a tagged table, from the spans of the cells before and above it.</summary>
internal static class TaggedRows
{
    private const int MostColumns = 256;

    /// <param name="rows">Rows that follow each other.</param>
    /// <returns>
    /// For each row, the first column of each child and then the row's width. Null if the rows differ in width, as
    /// they do where a writer has left out the spans.
    /// </returns>
    public static List<int[]>? ColumnsOf(List<Tag> rows)
    {
        var all = new List<int[]>();
        var coveredUntil = new int[MostColumns + 1];
        foreach (var (index, row) in rows.Index())
        {
            List<int> starts = [];
            var column = 0;
            foreach (var child in row.Element.Items("K"))
            {
                while (coveredUntil[column] > index)
                {
                    column++;
                }

                starts.Add(column);
                if (child is not PdfDictionary cell || !cell.Has("S"))
                {
                    continue;
                }

                var width = SpanOf(cell, "ColSpan");
                var height = SpanOf(cell, "RowSpan");
                if (column + width > MostColumns)
                {
                    return null;
                }

                coveredUntil.AsSpan(column, width).Fill(index + height);
                column += width;
            }

            while (coveredUntil[column] > index)
            {
                column++;
            }

            if (all.Count > 0 && all[0][^1] != column)
            {
                return null;
            }

            all.Add([.. starts, column]);
        }

        return all;
    }

    // ISO 32000-1, 14.8.5.7.
    private static int SpanOf(PdfDictionary cell, string key)
    {
        if (!cell.Has("A"))
        {
            return 1;
        }

        foreach (var attributes in cell.Dictionaries("A"))
        {
            if (attributes.Number(key) is { } span)
            {
                return (int)Math.Clamp(span, 1, short.MaxValue);
            }
        }

        return 1;
    }
}
