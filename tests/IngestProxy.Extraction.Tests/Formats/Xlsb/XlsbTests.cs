using IngestProxy.Extraction.Tests.Details;
using IngestProxy.Extraction.Tests.Formats.Office;
using IngestProxy.Extraction.Tests.Formats.Ooxml;

namespace IngestProxy.Extraction.Tests.Formats.Xlsb;

public sealed class XlsbTests
{
    [Theory]
    [InlineData(8)]
    [InlineData(12)]
    public void A_binary_workbook_gives_its_cells_comments_and_headers(int numbersBeforeLink)
    {
        var file = new Package("xl/workbook.bin", "ms-excel.sheet.binary.macroEnabled.main")
            .File("xl/workbook.bin", Record(156, new byte[numbersBeforeLink], Text("xl/sheet.bin"), Text("Log")))
            .File("xl/sharedStrings.bin", Record(19, [0], Text("Shared")))
            .File("xl/styles.bin", Raw.Join(Record(47, Raw.U16(0, 1)), Record(617), Record(47, Raw.U16(0, 10))))
            .File(
                "xl/comments.bin",
                Raw.Join(Record(632, Text("Pilot")), Record(635, Raw.I32(0)), Record(637, [0], Text("Remark")))
            )
            .File(
                "xl/sheet.bin",
                Raw.Join(
                    Record(0),
                    Record(7, Raw.I32(0, 0, 0)),
                    Record(5, Raw.I32(2, 0), BitConverter.GetBytes(0.25)),
                    Record(0),
                    Record(8, Raw.I32(0, 0), Text("Result")),
                    Record(479, Raw.U16(0), Text("&CTop"), Raw.I32(-1))
                )
            )
            .Link("worksheet", "xl/sheet.bin")
            .Link("comments", "xl/comments.bin", "xl/sheet.bin");

        Assert.Equal("Log\n\tShared\t\t25.00%\n\tResult\nPilot: Remark\n\nTop\n\n", file.Text());
        Assert.Equal("1: Log Shared 25.00% Result Pilot: Remark Top", Detailed.Pages(file.ToBytes()));
    }

    private static byte[] Text(string text) => [.. Raw.I32(text.Length), .. Raw.Wide(text)];

    private static byte[] Record(int type, params byte[][] data) =>
        Raw.Join(
            type < 0x80 ? [(byte)type] : [(byte)(type | 0x80), (byte)(type >> 7)],
            [(byte)Raw.Join(data).Length],
            Raw.Join(data)
        );
}
