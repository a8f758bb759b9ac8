using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Extraction.Formats.Office.Cells;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OfficeXml;

/// <summary>
/// Excel 2003's XML (SpreadsheetML 2003), laid out as an xlsx is: each sheet's name, cells, headers and links.
/// </summary>
internal sealed class Excel2003Extractor : IFormatExtractor
{
    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var spool = new Spool();
        var file = XmlSource.ToUtf8(input.Bytes, Charset.StatedIn(context.Request), spool);
        using var xml = new PartReader(() => new MemoryReadStream(file), context.Budget);
        if (!xml.NextDescendant(PartReader.Document))
        {
            throw new EndOfStreamException();
        }

        var cells = new Excel2003Cells();
        var countsSheets = context.Request.Fields.Contains(Field.Pages);
        var sheets = 0;
        for (var root = xml.Enter(); (countsSheets || !context.Text.IsFull) && xml.NextChild(root); )
        {
            context.Budget.ReportProgress();
            if (Office2003Properties.AreIn(xml.Name))
            {
                Office2003Properties.Read(xml, context.Metadata);
            }
            else if (xml.Name == "Styles")
            {
                cells.ReadStyles(xml);
            }
            else if (xml.Name == "Worksheet")
            {
                WriteSheet(xml, ++sheets, cells, context);
            }
        }

        context.Metadata.Pages = sheets;
    }

    private static void WriteSheet(PartReader xml, int number, Excel2003Cells cells, ExtractionContext context)
    {
        var text = context.Text;
        if (text.IsFull || !context.Request.Fields.NeedsText)
        {
            return;
        }

        context.StartPage(number);
        text.MarkSectionHeading();
        text.AppendBlock(xml["Name"]);
        text.MarkTableStart(TableKind.Sheet);
        var afterCells = text.NewAside();
        for (int sheet = xml.Enter(), row = 0; !text.IsFull && xml.NextDescendant(sheet); )
        {
            context.Budget.ReportProgress();
            if (xml.Name == "Row")
            {
                WriteRow(xml, row = xml.Number("Index") ?? row + 1, cells, text, links: afterCells);
            }
            else if (xml.Name is "Header" or "Footer")
            {
                afterCells.AppendPlainOnlyLine(HeaderText.Of(xml.Peek("Data")));
            }
        }

        text.EndTable();
        text.AppendAside(afterCells);
        context.EndPage();
    }

    private static void WriteRow(PartReader xml, int number, Excel2003Cells cells, TextSink text, TextSink links)
    {
        const int LastColumn = 16_384;
        var styleOfRow = xml["StyleID"];
        for (int row = xml.Enter(), column = 0; !text.IsFull && xml.NextChild(row); )
        {
            if (xml.Name != "Cell")
            {
                continue;
            }

            column = Math.Clamp(xml.Number("Index") ?? column + 1, 1, LastColumn);
            var style = xml["StyleID"] ?? styleOfRow;
            var merged = Math.Clamp(xml.Number("MergeAcross") ?? 0, 0, LastColumn);
            var address = xml["HRef"];
            links.AppendPlainOnlyLine(address);
            if (address is not null)
            {
                text.MarkCellLink(number, column - 1, address);
            }

            for (var cell = xml.Enter(); xml.NextChild(cell); )
            {
                if (xml.Name == "Data")
                {
                    text.StartCellAt(column - 1);
                    cells.Write(xml, style, text);
                }
                else if (xml.Name == "Comment")
                {
                    text.MarkNoteStart();
                    text.Append(xml["Author"] is { } author ? $"\n{author}: " : "\n");
                    xml.CopyValue(text);
                    text.MarkNoteEnd();
                }
            }

            column += merged;
        }

        text.EndRow(number);
    }
}
