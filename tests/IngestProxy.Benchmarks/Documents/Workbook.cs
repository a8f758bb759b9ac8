using static IngestProxy.Benchmarks.Documents.OfficePackage;
using static IngestProxy.Benchmarks.Documents.Prose;

namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// Ledgers: shared strings that repeat and others that do not, dates, formatted numbers and formulas.
/// </summary>
internal sealed class Workbook(Prose prose)
{
    private const string Main = "xl/workbook.xml";
    private const string Namespaces = $"xmlns=\"{Schemas}/spreadsheetml/2006/main\" xmlns:r=\"{Relationships}\"";

    // The places of the number formats in the list of cell styles.
    private const int General = 0,
        Date = 1,
        Decimal = 2,
        Percent = 3,
        Money = 4;
    private static readonly int[] FormatIds = [0, 14, 4, 10, 164];

    private readonly OfficePackage _package = new(prose);
    private readonly OrderedDictionary<string, int> _strings = [];
    private readonly string[] _customers = [.. Enumerable.Range(0, 150).Select(_ => prose.Person())];

    public static byte[] Write(Prose prose, int rows) => new Workbook(prose).Write(rows);

    private byte[] Write(int rows)
    {
        var count = rows < 200 ? 1 : 3;
        var sheets = Repeat(count, sheet =>
            $"""<sheet name="{prose.Name()} {sheet}" sheetId="{sheet}" r:id="{AddSheet(sheet, rows / count)}"/>"""
        );
        var strings = string.Concat(_strings.Keys.Select(text => $"<si><t>{text}</t></si>"));
        AddPart(
            "sharedStrings",
            "sharedStrings",
            $"""<sst {Namespaces} uniqueCount="{_strings.Count}">{strings}</sst>"""
        );
        static string Style(int style) =>
            $"""<xf numFmtId="{FormatIds[(style - 1) % 5]}" fontId="{(style - 1) / 5}" xfId="0"/>""";
        AddPart(
            "styles",
            "styles",
            $"""
            <styleSheet {Namespaces}><numFmts count="1"><numFmt numFmtId="164" formatCode="&quot;£&quot;#,##0.00"/></numFmts>
            <fonts>{Repeat(6, font =>
                $"<font><sz val=\"{10 + font}\"/><color theme=\"1\"/><name val=\"Calibri\"/></font>"
            )}</fonts>
            <fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
            <borders><border><left/><right/><top/><bottom/><diagonal/></border></borders>
            <cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
            <cellXfs>{Repeat(30, Style)}</cellXfs>
            </styleSheet>
            """
        );
        _package.AddTheme(Main, "xl/theme/theme1.xml");
        _package.Add(
            "",
            "officeDocument",
            Main,
            "spreadsheetml.sheet.main",
            $"<workbook {Namespaces}><sheets>{sheets}</sheets></workbook>"
        );
        return _package.Finish("Microsoft Excel");
    }

    private string AddPart(string kind, string name, string xml) =>
        _package.Add(Main, kind, $"xl/{name}.xml", $"spreadsheetml.{kind}", xml);

    private string AddSheet(int number, int rows) =>
        AddPart(
            "worksheet",
            $"worksheets/sheet{number}",
            $"""
            <worksheet {Namespaces}><dimension ref="A1:I{rows}"/><sheetViews><sheetView workbookViewId="0"/></sheetViews>
            <cols><col min="1" max="9" width="16.7" customWidth="1"/></cols>
            <sheetData>{Repeat(rows, row => $"<row r=\"{row}\" spans=\"1:9\">{Cells(row)}</row>")}</sheetData>
            <pageMargins left="0.7" right="0.7" top="0.75" bottom="0.75" header="0.3" footer="0.3"/></worksheet>
            """
        );

    private string Cells(int row)
    {
        string Number(char column, int style, double value, string formula = "") =>
            $"""<c r="{column}{row}" s="{style}">{formula}<v>{value}</v></c>""";
        string Text(char column, string text)
        {
            _strings.TryAdd(text, _strings.Count);
            return $"""<c r="{column}{row}" t="s"><v>{_strings[text]}</v></c>""";
        }

        if (row == 1)
        {
            return string.Concat("ABCDEFGHI".Select(column => Text(column, prose.Noun())));
        }

        var quantity = prose.Between(1, 400);
        var price = prose.Between(50, 90_000) / 100.0;
        return Text('A', $"INV-{prose.Between(100_000, 999_999)}")
            + Number('B', Date, prose.Date().ToOADate())
            + Text('C', _customers[prose.Random.Next(_customers.Length)])
            + Text('D', prose.Noun())
            + Number('E', General, quantity)
            + Number('F', Decimal, price)
            + Number('G', Percent, prose.Between(0, 40) / 200.0)
            + Number('H', Money, quantity * price, $"<f>E{row}*F{row}</f>")
            + (prose.OneIn(4) ? Text('I', prose.Line()) : "");
    }
}
