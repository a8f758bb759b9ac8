using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Tells the labels of a chart or a diagram from the cells of a table.</summary>
internal static class Charts
{
    /// <summary>Whether curves take up a good part of an area.</summary>
    /// <param name="page">The page.</param>
    /// <param name="area">What may be a table.</param>
    /// <param name="isSparse">Whether many of its places are empty, so that less is enough.</param>
    public static bool Covers(LayoutPage page, Box area, bool isSparse = false)
    {
        var covered = 0f;
        foreach (var curve in page.Curves)
        {
            var isBackground = curve.Width >= area.Width && curve.Height >= area.Height;
            if (!isBackground && curve.Overlaps(area))
            {
                covered += curve.SharedWidth(area) * curve.SharedHeight(area);
            }
        }

        return covered > area.Area / (isSparse ? 30 : 5);
    }
}
