using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class SheetStructureTests
{
    [Theory]
    [InlineData("a,b;c,1;;d,e;f,2", "a,b;c,1 / d,e;f,2")]
    [InlineData("a,b;c,1;;Group;;d,2;e,3", "a,b;c,1;Group,;d,2;e,3")]
    [InlineData("a,b;;c,d;;e,f", "a,b;c,d;e,f")]
    [InlineData("Title;;Subtitle;a,b,c;d,,1;;Source", "Title / Subtitle / a,b,c;d,,1 / Source")]
    [InlineData(",Sales;North,1", ",Sales;North,1")]
    [InlineData("Name;Ann;Bob", "Name;Ann;Bob")]
    [InlineData("a,b,,e,f;c,1,,g,2;,,,h,3", "a,b;c,1 / e,f;g,2;h,3")]
    [InlineData("a,b,,e,f;c,1,,2,3", "a,b,,e,f;c,1,,2,3")]
    public void The_tables_of_a_sheet_are_found(string rows, string blocks)
    {
        var result = Structured.Of(sink =>
        {
            sink.MarkTableStart(TableKind.Sheet);
            foreach (var (index, row) in rows.Split(';').Index())
            {
                foreach (var (column, cell) in row.Split(',').Index().Where(cell => cell.Item.Length > 0))
                {
                    sink.StartCellAt(column);
                    sink.Append(cell);
                }

                sink.EndRow(index + 1);
            }

            sink.EndTable();
        });

        Assert.Equal(blocks, string.Join(" / ", result.Details.Markdown!.Split("\n\n").Select(InShort)));
    }

    [Fact]
    public void A_value_keeps_its_column_whatever_it_holds_and_print_headers_are_left_out()
    {
        const string Sheet = """
            <sheetData><row r='1'><c r='A1' t='str'><v>a&#9;b</v></c><c r='B1' t='e'><v>#N/A</v></c></row></sheetData>
            <headerFooter><oddHeader>Secret</oddHeader></headerFooter>
            """;
        var workbook = new Package("xl/workbook.xml", "openxmlformats-officedocument.spreadsheetml.sheet.main+xml")
            .Xml("xl/workbook.xml", "<sheets><sheet name='Fees' r:id='xl/a.xml'/></sheets>")
            .Related("worksheet", "xl/a.xml", Sheet);

        Assert.Equal("# Fees\n\n| a b | #N/A |\n| --- | --- |", Structured.Markdown(workbook.ToBytes()));
    }

    [Fact]
    public void Cells_far_to_the_right_take_a_bounded_amount_of_memory()
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        var result = Structured.Of(sink =>
        {
            for (var row = 0; row < 10_000; row++)
            {
                sink.MarkCell(16_000);
                sink.Append("x");
                sink.MarkRowEnd();
            }
        });

        Assert.Equal(10_000, result.Details.Markdown!.Count(character => character == 'x'));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
    }

    [Fact]
    public void Excel_2003_gives_links_and_comments() =>
        Assert.Equal(
            "# Fees\n\n| [a](https://example.org) |  | b |\n| --- | --- | --- |\n\nAnn: why",
            Structured.Markdown(
                """
                <?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
                <Worksheet Name="Fees"><Table><Row><Cell HRef="https://example.org"><Data>a</Data></Cell>
                <Cell Index="3"><Data>b</Data><Comment Author="Ann">why</Comment></Cell></Row>
                </Table></Worksheet></Workbook>
                """
            )
        );

    [Fact]
    public void A_cell_of_numbers_says_how_far_it_is_from_the_last() =>
        Assert.Equal(
            "# Fees\n\n| a | b |\n| --- | --- |\n|  | 7 |",
            Structured.Markdown(
                Build.Zip(
                    ("buildVersionHistory.plist", ""),
                    (
                        "index.xml",
                        """
                        <document xmlns="http://developer.apple.com/namespaces/ls"><workspace workspace-name="Fees">
                        <grid numcols="2"><datasource><t ct="0"><ct s="a"/></t><t><ct s="b"/></t><n ct="256" v="7"/>
                        </datasource></grid></workspace></document>
                        """
                    )
                )
            )
        );

    // A table as its rows with semicolons between them, and commas between their cells.
    private static string InShort(string block) =>
        string.Join(
            ';',
            block
                .Split('\n')
                .Where(line => !line.Contains("---", StringComparison.Ordinal))
                .Select(line => string.Join(',', line.Trim('|').Split('|', StringSplitOptions.TrimEntries)))
        );
}
