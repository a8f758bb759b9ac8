using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Compares the gaps between the phrases of two rows.</summary>
internal static class RowGaps
{
    /// <summary>The gaps of the other row that a phrase of this one covers.</summary>
    public static int CountCrossings(Row row, Row other)
    {
        var count = 0;
        var at = 0;
        for (var gap = 1; gap < other.Count; gap++)
        {
            while (at < row.Count && row.Phrases[at].Right <= other.Phrases[gap].Left)
            {
                at++;
            }

            if (at < row.Count && row.Phrases[at].Left < other.Phrases[gap - 1].Right)
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>Whether a row has the columns of one of the last few rows of a table.</summary>
    /// <param name="row">It has several phrases.</param>
    /// <param name="full">The table's rows that have several.</param>
    /// <param name="isClose">Whether it stands straight under the last of them, so that less is enough.</param>
    public static bool Fits(Row row, List<Row> full, bool isClose)
    {
        const int Reach = 4;
        for (var index = full.Count - 1; index >= Math.Max(0, full.Count - Reach); index--)
        {
            var other = full[index];
            var crossings = CountCrossings(row, other) + CountCrossings(other, row);
            var shared = CountShared(row, other);
            var isUnderHeader = full.Count <= 2 && row.Count >= other.Count && shared >= other.Count - 1;
            var isAsWide = row.Count * 3 >= other.Count && other.Count * 2 >= row.Count;
            var matches = shared > 0 && crossings * 4 <= shared && isAsWide;
            if (isClose ? shared > 0 || crossings == 0 : isUnderHeader || matches)
            {
                return true;
            }
        }

        return false;
    }

    private static int CountShared(Row row, Row other)
    {
        var count = 0;
        for (int one = 1, two = 1; one < row.Count && two < other.Count; )
        {
            var end = row.Phrases[one].Left;
            var otherEnd = other.Phrases[two].Left;
            if (Math.Min(end, otherEnd) > Math.Max(row.Phrases[one - 1].Right, other.Phrases[two - 1].Right))
            {
                count++;
            }

            if (end < otherEnd)
            {
                one++;
            }
            else
            {
                two++;
            }
        }

        return count;
    }
}
