using System.Security;

namespace IngestProxy.Extraction.Tests.Formats.Ooxml;

public sealed class ExcelTests
{
    [Fact]
    public void A_date_before_the_calendar_stays_as_it_is_written() =>
        Assert.Contains(
            "0001-06-01",
            new Package("xl/workbook.xml", "ms-excel.sheet.macroEnabled.main+xml")
                .Xml("xl/workbook.xml", "<sheet name='A' r:id='xl/s.xml'/>")
                .Related("worksheet", "xl/s.xml", "<row><c t='d'><v>0001-06-01</v></c></row>")
                .Xml("xl/styles.xml", "<cellXfs><xf numFmtId='14'/></cellXfs>")
                .Text()
        );

    private const string Sheet = "xl/worksheets/sheet1.xml";

    [Theory]
    [InlineData("<c t='s'><v>1</v></c><c t='s'><v>0</v></c>", "\t東京 トウキョウ\tHarvest\r_x")]
    [InlineData("<c t='inlineStr'><is><t>Inline</t></is></c><c t='str'><f>A1</f><v>Result</v></c>", "\tInline\tResult")]
    [InlineData("<c t='b'><v>1</v></c><c t='b'><v>0</v></c><c t='e'><v>#N/A</v></c>", "\tTRUE\tFALSE\tERROR:#N/A")]
    [InlineData("<c r='C1'><v>3</v></c><c r='D1' s='0'/><c r='E1'><v>5</v></c><c r='F1' s='0'/>", "\t\t\t3\t\t5")]
    [InlineData("<c t='s'><v>9</v></c><c><v>1</v></c>", "\t\t1")]
    public void A_row_has_a_tab_before_each_column(string cells, string expected)
    {
        var strings =
            "<si><r><t>Har</t></r><r><t>\u00ADvest_x000D__x005F_x</t></r></si>"
            + "<si><t>東京</t><rPh><t>トウキョウ</t></rPh></si>";

        Assert.Equal(
            $"Crops\n{expected}\n\n\n",
            Workbook(Row(cells)).Related("sharedStrings", "xl/strings.xml", strings).Text()
        );
    }

    [Theory]
    [InlineData("4.4000000000000004", 0, null, "4.4")]
    [InlineData("123456789012345", 0, null, "123456789012345")]
    [InlineData("1.5E+20", 0, null, "1.5E+20")]
    [InlineData("1.005", 2, null, "1.01")]
    [InlineData("-1234.5", 39, null, "(1,234.50)")]
    [InlineData("0.256", 10, null, "25.60%")]
    [InlineData("43831.5", 22, null, "1/1/20 12:00")]
    [InlineData("1.75", 46, null, "42:00:00")]
    [InlineData("-5", 14, null, "-5")]
    [InlineData("1E+30", 14, null, "1E+30")]
    [InlineData("43831", 164, @"yyyy\-mm\-dd", "2020-01-01")]
    [InlineData("43831", 164, @"[$-F800]dddd\,\ mmmm\ dd\,\ yyyy", "Wednesday, January 01, 2020")]
    [InlineData("1234.5", 164, @"#,##0.00\ [$€-407]", "1,234.50 €")]
    public void A_number_reads_as_its_format_shows_it(string stored, int format, string? code, string expected) =>
        Assert.Equal(
            $"Crops\n\t{expected}\n\n\n",
            Styled(Workbook(Row($"<c s='1'><v>{stored}</v></c>")), format, code).Text()
        );

    // Only with double quotes are cells matched whole. Some lie across the end of what has been unpacked.
    [Fact]
    public void Cells_read_alike_however_their_attributes_are_quoted()
    {
        var random = new Random(8);
        string Pick(params string[] choices) => choices[random.Next(choices.Length)];
        string Cell(string column) =>
            $"<c r='{column}7'{Pick("", " s='1'", " s='0'", " s='99999999999'")}{Pick("", " t='s'", " t='n'")}"
            + Pick(
                "/>",
                "><v>0</v></c>",
                "><v>1</v></c>",
                "><v>-1.5E+3</v></c>",
                "><v></v></c>",
                "><f>A1</f><v>2.5</v></c>",
                $"><v>1.{new string('3', 40)}</v></c>",
                "><v>4</v></c><extLst><c r='A1'><v>5</v></c></extLst>",
                "><v>1-</v></c> "
            );
        string[] columns = ["A", "C", "d", "AB"];
        var rows = string.Concat(
            Enumerable.Range(0, 500).Select(_ => $"<row>{string.Concat(columns.Select(Cell))}</row>")
        );
        string TextOf(string sheet) =>
            Styled(Workbook(sheet), 2)
                .Related("sharedStrings", "xl/strings.xml", "<si><t>Oats</t></si><si><t>Rye</t></si>")
                .Text();

        var text = TextOf(rows.Replace('\'', '"'));

        Assert.Equal(TextOf(rows), text);
        Assert.All(["\tRye", "\t-1500.00", "\t1.33\t"], value => Assert.Contains(value, text));
    }

    [Fact]
    public void Dates_count_from_1904_where_the_workbook_says_so() =>
        Assert.Equal(
            "Crops\n\t1/2/04\n\n\n",
            Styled(Workbook(Row("<c s='1'><v>1</v></c>"), "<workbookPr date1904='1'/>"), 14).Text()
        );

    [Fact]
    public void A_strict_workbook_gives_its_iso_dates_formatted() =>
        Assert.Equal(
            "Crops\n\t1-May-24\n\n\n",
            Styled(Workbook(Row("<c s='1' t='d'><v>2024-05-01</v></c>"), strict: true), 15).Text()
        );

    [Fact]
    public void A_comment_follows_its_cell_and_is_kept_when_there_is_no_cell()
    {
        var comments =
            "<authors><author>Editor</author></authors><comment ref='A1' authorId='0'><text><t>Low</t></text></comment>"
            + "<comment ref='B9' authorId='0'><text><t>Missing</t></text></comment>";
        var workbook = Workbook(Row("<c r='A1'><v>3</v></c>")).Related("comments", "xl/comments.xml", comments, Sheet);

        Assert.Equal("Crops\n\t3\nEditor: Low\n\t\nEditor: Missing\n\n\n", workbook.Text());
    }

    [Fact]
    public void Headers_and_footers_lose_their_codes()
    {
        var header = SecurityElement.Escape("&RRight&L&\"Arial,Bold\"&14&KFF0000Oats && rye");

        Assert.Equal(
            "Crops\n\nOats & rye\tRight\nPage \n\n",
            Workbook($"<headerFooter><oddFooter>Page &amp;P</oddFooter><oddHeader>{header}</oddHeader></headerFooter>")
                .Text()
        );
    }

    [Fact]
    public void Text_boxes_charts_and_link_targets_follow_the_cells()
    {
        var workbook = Workbook("")
            .Related(
                "drawing",
                "xl/drawing.xml",
                $"<grpSp><sp><txBody>{Package.Paragraph("Boxed")}</txBody></sp></grpSp>",
                Sheet
            )
            .Related("chart", "xl/chart.xml", "<v>Rye</v>", "xl/drawing.xml")
            .Link("hyperlink", "https://example.org/", Sheet, external: true);

        Assert.Equal("Crops\n\nBoxed\nRye\thttps://example.org/\n\n", workbook.Text());
    }

    [Fact]
    public void A_huge_workbook_is_unpacked_only_as_far_as_the_limit_on_characters()
    {
        var numbers = Enumerable.Range(0, 30_000).ToList();
        var workbook = Workbook(string.Concat(numbers.Select(number => $"<row><c t='s'><v>{number}</v></c></row>")))
            .Related(
                "sharedStrings",
                "xl/strings.xml",
                string.Concat(numbers.Select(number => $"<si><t>row {number}</t></si>"))
            );

        var result = Reader.Read(workbook.ToBytes(), new() { MaxChars = 19 }, new() { MaxInflatedBytes = 100_000 });

        Assert.Equal(("Crops\n\trow 0\n\trow 1", true, 1), (result.Text, result.Truncated, result.Pages));
    }

    private static string Row(string cells) => $"<sheetData><row r='1'>{cells}</row></sheetData>";

    private static Package Styled(Package workbook, int format, string? code = null) =>
        workbook.Related(
            "styles",
            "xl/styles.xml",
            (code is null ? "" : $"<numFmt numFmtId='{format}' formatCode='{code}'/>")
                + "<cellStyleXfs><xf numFmtId='9'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
                + $"<xf numFmtId='{format}'/></cellXfs>"
        );

    private static Package Workbook(string sheet, string properties = "", bool strict = false) =>
        new Package("xl/workbook.xml", "openxmlformats-officedocument.spreadsheetml.sheet.main+xml", strict)
            .Xml("xl/workbook.xml", $"{properties}<sheets><sheet name='Crops' r:id='{Sheet}'/></sheets>")
            .Related("worksheet", Sheet, sheet);
}
