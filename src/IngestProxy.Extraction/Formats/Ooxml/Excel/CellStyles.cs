using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>The number format of each cell style (18.8). The part is read when the first number is met.</summary>
internal sealed class CellStyles(OpcPackage package, string part)
{
    private NumberCells? _numbers;

    public CellFormat this[int style] => (_numbers ??= Read()).FormatOfStyle(style);

    private NumberCells Read()
    {
        var numbers = new NumberCells();
        using var xml = package.Read(part);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "numFmt" && xml.Number("numFmtId") is { } id) numbers.AddCode(id, xml.Peek("formatCode").ToString());
            if (xml.Name != "cellXfs") continue;
            for (var styles = xml.Enter(); xml.NextChild(styles);) numbers.AddStyle(xml.Number("numFmtId") ?? 0);
            break;
        }

        return numbers;
    }
}
