using IngestProxy.Extraction.Formats.Pdf.Layout.Model;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Tables;

/// <summary>Tells the labels of a chart or a diagram from the cells of a table.</summary>
internal static class Charts
{
    /// <summary>Whether curves that lie within an area take up a good part of it.</summary>
    public static bool Covers(LayoutPage page, Box area)
    {
        var covered = 0f;
        foreach (var curve in page.Curves)
        {
            var isWithin = area.Contains(curve.CenterX, curve.CenterY) && curve.Width < area.Width && curve.Height < area.Height;
            if (isWithin) covered += curve.Width * curve.Height;
        }

        return covered > area.Width * area.Height / 6;
    }
}
