using System.IO.Compression;
using System.Text;
using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Office;

namespace IngestProxy.Extraction.Tests.Formats.OfficeXml;

public sealed class OfficeXmlTests
{
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    public void Word_2003_reads_as_a_docx_does(int codePage)
    {
        var file = Encoding
            .GetEncoding(codePage)
            .GetBytes(
                """
                <?xml version="1.0"?><w:wordDocument xmlns:w="http://schemas.microsoft.com/office/word/2003/wordml">
                <o:DocumentProperties><o:Title>Terms</o:Title></o:DocumentProperties>
                <w:body><wx:sect><w:p><w:pPr><w:listPr><wx:t wx:val="1."/></w:listPr></w:pPr><w:r><w:t>Grü</w:t></w:r>
                <aml:annotation w:type="Word.Deletion"><aml:content><w:r><w:delText>old</w:delText></w:r>
                </aml:content></aml:annotation>
                <w:r><w:pict><w:binData>QUJD</w:binData></w:pict><w:t>ße</w:t>
                <w:footnote><w:p><w:t>Note</w:t></w:p></w:footnote>
                <aml:annotation w:type="Word.Comment" aml:author="Desk"><w:p><w:t>Why?</w:t></w:p></aml:annotation>
                </w:r></w:p>
                <w:sectPr><w:hdr><w:p><w:t>Top</w:t></w:p></w:hdr></w:sectPr></wx:sect></w:body></w:wordDocument>
                """
            );

        Assert.Equal("1. Grüße[footnoteRef:1] old Comment by Desk: Why? [1: Note] Top", Raw.Words(file));
        Assert.Equal("Terms", Reader.Read(file).Metadata[Field.Title]);
    }

    [Fact]
    public void The_objects_of_word_2003_follow_its_body()
    {
        using var packed = new MemoryStream();
        var guest = Build.Ole(("Package", @"{\rtf1 Guest}"));
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
        {
            zlib.Write(guest);
        }

        var store = Convert.ToBase64String(Build.Ole(("_1", Build.Counted(packed.ToArray()))));

        Assert.Equal(
            "Host Guest",
            Raw.Words(
                Encoding.UTF8.GetBytes(
                    $"<wordDocument><docOleData><binData>{store}</binData></docOleData>"
                        + "<body><p><t>Host</t></p></body></wordDocument>"
                )
            )
        );
    }

    [Fact]
    public void Excel_2003_gives_its_sheets_as_they_are_displayed()
    {
        var result = Reader.Read(
            Encoding.UTF8.GetBytes(
                """
                <Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">
                <Styles><Style ss:ID="p"><NumberFormat ss:Format="Percent"/></Style>
                <Style ss:ID="q" ss:Parent="p"/></Styles>
                <Worksheet ss:Name="Crops"><Table><Row><Cell ss:HRef="https://example.org">
                <ss:Data ss:Type="String"><B>bar</B>ley</ss:Data></Cell>
                <Cell ss:Index="3" ss:StyleID="q"><Data ss:Type="Number">0.5</Data>
                <Comment ss:Author="Desk"><Data>Half</Data></Comment></Cell>
                </Row><Row><Cell><Data ss:Type="DateTime">2024-05-01T00:00:00.000</Data></Cell></Row></Table>
                <WorksheetOptions><PageSetup><Header x:Data="&amp;CTop"/></PageSetup>
                <ProtectObjects>False</ProtectObjects></WorksheetOptions>
                </Worksheet></Workbook>
                """
            )
        );

        Assert.Equal("Crops\n\tbarley\t\t50.00%\nDesk: Half\n\t2024-05-01\n\nhttps://example.org\nTop\n", result.Text);
    }

    [Fact]
    public void A_flat_package_reads_as_its_zipped_form_does()
    {
        static string Part(string name, string type, string data) =>
            $"<pkg:part pkg:name='/{name}' pkg:contentType='{type}'>{data}</pkg:part>";
        static string Xml(string content) => $"<pkg:xmlData>{content}</pkg:xmlData>";
        static string Link(string kind, string target) =>
            Xml($"<Relationships><Relationship Id='a' Type='{Links}/{kind}' Target='{target}'/></Relationships>");
        var guest = Convert.ToBase64String(@"{\rtf1 Guest}"u8).Insert(8, "\r\n");
        var file = Encoding.UTF8.GetBytes(
            "<?xml version='1.0'?><pkg:package xmlns:pkg='http://schemas.microsoft.com/office/2006/xmlPackage'>"
                + Part("_rels/.rels", "", Link("officeDocument", "main.xml"))
                + Part("_rels/main.xml.rels", "", Link("package", "guest.rtf"))
                + Part("guest.rtf", "application/rtf", $"<pkg:binaryData>{guest}</pkg:binaryData>")
                + Part(
                    "main.xml",
                    "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml",
                    Xml("<w:document><w:p><w:r><w:t>Har</w:t></w:r><w:r><w:t>vest</w:t></w:r></w:p></w:document>")
                )
                + "</pkg:package>"
        );

        Assert.Equal(("Harvest\nGuest\n", Gaps.None), Reader.ReadWithGaps(file));
        Assert.Equal(Gaps.Damaged, Reader.ReadWithGaps(file[..^70]).Gaps);
    }
}
