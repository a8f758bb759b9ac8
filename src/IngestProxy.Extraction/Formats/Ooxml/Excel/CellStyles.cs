using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>
/// The number format and font of each cell style (18.8). The part is read when a cell first needs it.
/// </summary>
internal sealed class CellStyles(OpcPackage package, string part)
{
    private readonly CellFonts _fonts = new();
    private NumberCells? _numbers;

    public CellFormat this[int style] => (_numbers ??= Read()).FormatOfStyle(style);

    /// <summary>Whether text in this style may show otherwise than it is stored.</summary>
    public bool MayHaveSymbols(int style)
    {
        if (style == 0)
        {
            return false;
        }

        _numbers ??= Read();
        return _fonts.HasSymbols;
    }

    public ReadOnlySpan<char> Show(ReadOnlySpan<char> text, int style, int firstRun) =>
        _fonts.Show(text, style, firstRun);

    private NumberCells Read()
    {
        var numbers = new NumberCells();
        using var xml = package.Read(part);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "numFmt" && xml.Number("numFmtId") is { } id)
            {
                numbers.AddCode(id, xml.Peek("formatCode").ToString());
            }

            if (xml.Name == "font")
            {
                _fonts.AddFont(xml.NextDescendant(xml.Enter(), "name") ? xml.Peek("val") : []);
            }

            if (xml.Name != "cellXfs")
            {
                continue;
            }

            for (var styles = xml.Enter(); xml.NextChild(styles); )
            {
                numbers.AddStyle(xml.Number("numFmtId") ?? 0);
                _fonts.AddStyle(xml.Number("fontId") ?? 0);
            }

            break;
        }

        return numbers;
    }
}
