using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Ooxml;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Xlsb;

/// <summary>
/// Reads xlsb ([MS-XLSB]): the package of xlsx, with records in place of the XML of the workbook and its sheets.
/// </summary>
internal sealed class XlsbExtractor() : PackageExtractor("xl/workbook.bin")
{
    private const int WorkbookProperties = 153,
        Sheet = 156;

    protected override void Read(PackageReading reading, string main)
    {
        var package = reading.Package;
        var text = reading.Text;
        var links = package.RelationshipsOf(main);
        List<(string Id, string Name)> sheets = [];
        var is1904 = false;
        using var workbook = new BinaryPart(package.Open(main), reading.Context.Budget);
        while (workbook.Next())
        {
            if (workbook.Type == WorkbookProperties)
            {
                is1904 = (workbook.Data.U8(0) & 1) != 0;
            }
            else if (workbook.Type == Sheet)
            {
                sheets.Add(ReadSheet(workbook.Data));
            }
        }

        reading.Context.Metadata.Pages = sheets.Count > 0 ? sheets.Count : throw Unreadable("list of sheets");
        if (!reading.Context.Request.Fields.NeedsText)
        {
            return;
        }

        using var cells = new BinaryCells(package, links, is1904, reading.Context.Budget);
        foreach (var (index, (id, name)) in sheets.Index().TakeWhile(_ => !text.IsFull))
        {
            reading.Context.StartPage(index + 1);
            text.MarkSectionHeading();
            text.AppendParagraphs(name);
            if (links.Part(id) is { } part)
            {
                new BinarySheet(reading, part, cells).Write();
            }
            else if (id.Length > 0)
            {
                reading.Context.Budget.NoteGap(Gaps.Damaged);
            }

            text.EndBlock();
        }
    }

    // 2.4.304. The previews of Excel 2007 wrote one more number in front, which shows where the link's first letters
    // should be.
    private static (string Id, string Name) ReadSheet(ByteRange record)
    {
        var rest = record.Cut(record.U32(12) < record.Length ? 12 : 8);
        return (BinaryPart.TakeString(ref rest), BinaryPart.TakeString(ref rest));
    }
}
