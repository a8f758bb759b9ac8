using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>
/// Reads xlsx and its variants (ECMA-376 Part 1, 18): each sheet's name, cells, headers, drawings and links.
/// </summary>
internal sealed class ExcelExtractor() : PackageExtractor("xl/workbook.xml")
{
    protected override void Read(PackageReading reading, string main)
    {
        var package = reading.Package;
        var text = reading.Text;
        var (sheets, is1904) = ReadWorkbook(package, main, reading.Context.Budget);
        reading.Context.Metadata.Pages = sheets.Count;
        if (!reading.Context.Request.Fields.NeedsText)
        {
            return;
        }

        var links = package.RelationshipsOf(main);
        var table = package.Read(links.FirstOf("sharedStrings") ?? "xl/sharedStrings.xml");
        using var strings = new SharedStrings(table, reading.Context.Budget);
        var styles = new CellStyles(package, links.FirstOf("styles") ?? "xl/styles.xml");
        var cells = new CellReader(strings, styles, is1904);
        foreach (var (index, (name, part)) in sheets.Index().TakeWhile(_ => !text.IsFull))
        {
            reading.Context.StartPage(index + 1);
            text.MarkSectionHeading();
            text.Append(name);
            text.EndBlock();
            if (part is not null)
            {
                new SheetReader(reading, part, cells).Write();
            }

            text.EndBlock();
        }
    }

    private static (List<(string? Name, string? Part)> Sheets, bool Is1904) ReadWorkbook(
        OpcPackage package,
        string main,
        ExtractionBudget budget
    )
    {
        var links = package.RelationshipsOf(main);
        List<(string? Name, string? Part)> sheets = [];
        var is1904 = false;
        using var xml = package.Read(main);
        while (xml.NextDescendant(PartReader.Document) && xml.Name != "definedNames")
        {
            if (xml.Name == "workbookPr")
            {
                is1904 |= xml.Flag("date1904") ?? false;
            }

            if (xml.Name != "sheet")
            {
                continue;
            }

            sheets.Add((xml["name"], links.Part(xml.RelationshipId)));

            // A module of macros is listed as a sheet without a link.
            if (sheets[^1].Part is null && xml.RelationshipId is { Length: > 0 })
            {
                budget.NoteGap(Gaps.Damaged);
            }
        }

        if (xml.IsDamaged || sheets.TrueForAll(sheet => sheet.Part is null))
        {
            var unlisted = package.NumberedParts("xl/worksheets/sheet").Except(sheets.ConvertAll(sheet => sheet.Part));
            foreach (var (index, part) in unlisted.Index())
            {
                if (index < sheets.Count && sheets[index].Part is null)
                {
                    sheets[index] = (sheets[index].Name, part);
                }
                else
                {
                    sheets.Add((null, part));
                }
            }
        }

        return sheets.Count > 0 ? (sheets, is1904) : throw Unreadable("list of sheets");
    }
}
