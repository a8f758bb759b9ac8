using IngestProxy.Extraction.Formats.Ooxml.Markup;
using IngestProxy.Extraction.Formats.Ooxml.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>The number format of each cell style (18.8). The part is read when the first number is met.</summary>
internal sealed class CellStyles(OpcPackage package, string part)
{
    private readonly Dictionary<int, string> _codes = [];
    private readonly Dictionary<int, CellFormat> _formats = [];
    private List<int>? _formatIds;

    public CellFormat this[int style]
    {
        get
        {
            _formatIds ??= Read();
            var id = style >= 0 && style < _formatIds.Count ? _formatIds[style] : 0;
            return _formats.TryGetValue(id, out var format)
                ? format
                : _formats[id] = new CellFormat(_codes.GetValueOrDefault(id) ?? CellFormat.BuiltInCode(id));
        }
    }

    private List<int> Read()
    {
        List<int> ids = [];
        using var xml = package.Read(part);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "numFmt" && xml.Number("numFmtId") is { } id) _codes[id] = xml.Peek("formatCode").ToString();
            if (xml.Name != "cellXfs") continue;

            for (var styles = xml.Enter(); xml.NextChild(styles);) ids.Add(xml.Number("numFmtId") ?? 0);
            break;
        }

        return ids;
    }
}
