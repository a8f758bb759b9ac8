using System.Text;
using static System.FormattableString;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

/// <summary>Draws a page of 600 by 800 points. Heights count from its top.</summary>
internal sealed class Sheet
{
    public const string Plain = "R",
        Bold = "B",
        Italic = "I",
        Monospace = "M";

    private readonly StringBuilder _content = new();

    /// <summary>Further entries of the page's dictionary.</summary>
    public string Entries { get; init; } = "";

    public Sheet Raw(string operators)
    {
        _content.Append(operators).Append('\n');
        return this;
    }

    public Sheet Text(double x, double y, string text, string font = Plain, double size = 10)
    {
        var escaped = text.Replace("(", "\\(").Replace(")", "\\)").Replace('•', '\u0095');
        return Raw(Invariant($"BT /{font} {size:F2} Tf {x:F2} {800 - y:F2} Td ({escaped}) Tj ET"));
    }

    /// <summary>Lines that are 12 points apart.</summary>
    public Sheet Lines(double x, double y, params string[] lines)
    {
        foreach (var (index, line) in lines.Index())
        {
            Text(x, y + (12 * index), line);
        }

        return this;
    }

    /// <summary>Rows whose cells are parted by bars, in columns that are 120 points wide.</summary>
    public Sheet Cells(double x, double y, double pitch, params string[] rows)
    {
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, cell) in cells.Split('|').Index().Where(cell => cell.Item != ""))
            {
                Text(x + (120 * column), y + (pitch * row), cell);
            }
        }

        return this;
    }

    public Sheet Line(double x1, double y1, double x2, double y2) =>
        Raw(Invariant($"{x1:F2} {800 - y1:F2} m {x2:F2} {800 - y2:F2} l S"));

    public Sheet Grid(double[] xs, double[] ys)
    {
        foreach (var x in xs)
        {
            Line(x, ys[0], x, ys[^1]);
        }

        foreach (var y in ys)
        {
            Line(xs[0], y, xs[^1], y);
        }

        return this;
    }

    /// <summary>Text in a marked stretch of this number.</summary>
    public Sheet Marked(int number, double x, double y, string text) =>
        Raw($"/P <</MCID {number}>> BDC").Text(x, y, text).Raw("EMC");

    public override string ToString() => _content.ToString();
}
