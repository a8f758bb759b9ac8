using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Formats.Office;

public sealed class SymbolFontTests
{
    [Fact]
    public void A_workbook_shows_the_signs_of_its_runs_and_cells()
    {
        const string Cells =
            "<c r='A1' t='s'><v>0</v></c><c r='B1' s='1' t='s'><v>1</v></c>" + "<c r='C1' s='1' t='str'><v>W</v></c>";
        static string Run(string font, string text) => $"<r><rPr><rFont val='{font}'/></rPr><t>{text}</t></r>";
        var book = new Package("xl/workbook.xml", "openxmlformats-officedocument.spreadsheetml.sheet.main+xml")
            .Xml("xl/workbook.xml", "<sheet name='Doses' r:id='xl/s.xml'/>")
            .Related("worksheet", "xl/s.xml", $"<row>{Cells}</row>")
            .Xml(
                "xl/sharedStrings.xml",
                $"<si><r><t>5</t></r>{Run("Symbol", "m")}{Run("Arial", "g")}</si>"
                    + $"<si><r><t>m</t></r>{Run("Arial", "l")}</si>"
            )
            .Xml(
                "xl/styles.xml",
                "<font/><font><name val='Symbol'/></font><cellXfs><xf fontId='0'/><xf fontId='1'/></cellXfs>"
            );

        Assert.Equal("Doses 5μg μl Ω", Raw.Words(book.ToBytes()));
    }

    [Fact]
    public void An_old_workbook_shows_the_signs_of_its_runs_and_cells()
    {
        static byte[] Record(int type, params byte[] data) => [.. Raw.U16(type, data.Length), .. data];
        static byte[] Font(string name) => Record(0x31, [.. new byte[14], (byte)name.Length, 0, .. Raw.Narrow(name)]);
        var stream = Raw.Join(
            Record(0x809, Raw.U16(0x600, 5)),
            Raw.Join(Font("Arial"), Font("Arial"), Font("Arial"), Font("Arial"), Font("Symbol")),
            Raw.Join(Record(0xE0, Raw.U16(0, 0)), Record(0xE0, Raw.U16(5, 0))),
            Record(0xFC, [.. Raw.I32(2, 2), 3, 0, 8, 2, 0, .. "5mg"u8, .. Raw.U16(1, 5, 2, 0), 1, 0, 0, .. "W"u8]),
            Record(0x0A),
            Record(0x809, Raw.U16(0x600, 0x10)),
            Raw.Join(Record(0xFD, Raw.U16(0, 0, 0, 0, 0)), Record(0xFD, Raw.U16(0, 1, 1, 1, 0))),
            Record(0x0A)
        );

        Assert.Equal("5μg Ω", Raw.Words(Build.Ole(("Workbook", stream))));
    }

    [Fact]
    public void A_binary_workbook_shows_the_signs_of_its_runs_and_cells()
    {
        static byte[] Record(int type, params byte[] data) =>
            [
                .. type < 0x80 ? [(byte)type] : new[] { (byte)(type | 0x80), (byte)(type >> 7) },
                (byte)data.Length,
                .. data,
            ];
        static byte[] Text(string text) => [.. Raw.I32(text.Length), .. Raw.Wide(text)];
        static byte[] Font(string name) => Record(43, [.. new byte[21], .. Text(name)]);
        var book = new Package("xl/workbook.bin", "ms-excel.sheet.binary.macroEnabled.main")
            .File("xl/workbook.bin", Record(156, [.. Raw.I32(0, 1), .. Text("xl/s.bin"), .. Text("Doses")]))
            .File(
                "xl/styles.bin",
                Raw.Join(
                    Font("Arial"),
                    Font("Symbol"),
                    Record(617),
                    Record(47, Raw.U16(0, 0, 0)),
                    Record(47, Raw.U16(0, 0, 1))
                )
            )
            .File("xl/sharedStrings.bin", Record(19, [1, .. Text("5mg"), .. Raw.I32(2), .. Raw.U16(1, 1, 2, 0)]))
            .File("xl/s.bin", Raw.Join(Record(7, Raw.I32(0, 0, 0)), Record(6, [.. Raw.I32(1, 1), .. Text("W")])))
            .Link("worksheet", "xl/s.bin");

        Assert.Equal("Doses 5μg Ω", Raw.Words(book.ToBytes()));
    }

    [Fact]
    public void A_slide_shows_its_signs_and_keeps_its_equations_apart()
    {
        const string Runs =
            "<r><rPr><latin typeface='Symbol'/></rPr><t>a</t></r>"
            + "<r><rPr><sym typeface='Symbol'/></rPr><t> \uF06Dg </t></r>"
            + "<m><oMathPara><oMath><t>a=1</t></oMath><oMath><t>b=2</t></oMath></oMathPara></m>";
        var deck = new Package(
            "ppt/presentation.xml",
            "openxmlformats-officedocument.presentationml.presentation.main+xml"
        )
            .Xml("ppt/presentation.xml", "<sldId r:id='ppt/s.xml'/>")
            .Related("slide", "ppt/s.xml", $"<spTree><sp><p>{Runs}</p></sp></spTree>");

        Assert.Equal("α μg a=1 b=2", Raw.Words(deck.ToBytes()));
    }

    [Fact]
    public void An_old_slide_shows_its_signs()
    {
        static byte[] Record(int type, int instance, params byte[][] parts) =>
            [.. Raw.U16(instance << 4, type), .. Build.Counted(Raw.Join(parts))];
        byte[] paragraphs = [.. Raw.I32(4), 0, 0, .. Raw.I32(0x800), 0, 0];
        byte[] characters = [.. Raw.I32(1, 0), .. Raw.I32(1, 0x1_0001), .. Raw.U16(1, 1), .. Raw.I32(2, 0)];
        var fonts = Record(0x7D5, 0, Record(0xFB7, 0, Raw.Wide("Arial")), Record(0xFB7, 1, Raw.Wide("Symbol")));
        var slides = Record(
            0xFF0,
            0,
            Record(0x3F3, 0),
            Record(0xF9F, 0),
            Record(0xFA8, 0, Raw.Narrow("5mg")),
            Record(0xFA1, 0, paragraphs, characters)
        );

        Assert.Equal(
            "5μg",
            Raw.Words(Build.Ole(("PowerPoint Document", Record(0x3E8, 0, Record(0x3F2, 0, fonts), slides))))
        );
    }

    [Fact]
    public void An_open_document_shows_the_signs_of_its_styles()
    {
        const string Content = """
            <document-content><font-face name="Symbol1" font-family="Symbol"/>
            <style name="T1"><text-properties font-name="Symbol1"/></style>
            <style name="T2"><text-properties font-name="Arial"/></style>
            <p>5 <span style-name="T1">m<span style-name="T2">g</span></span> daily</p></document-content>
            """;

        Assert.Equal(
            "5 μg daily",
            Raw.Words(Build.Zip(("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", Content)))
        );
    }
}
