using IngestProxy.Extraction.Tests.Containers;
using IngestProxy.Extraction.Tests.Formats.Office;

namespace IngestProxy.Extraction.Tests.Formats.Xls;

public sealed class XlsTests
{
    [Fact]
    public void A_chart_of_microsoft_graph_gives_its_data()
    {
        byte[] label = [.. Raw.U16(4, 12, 0, 1), 0, 0, 0, 4, .. "Dawn"u8];
        byte[] number = [.. Raw.U16(3, 15, 1, 1), 0, 9, 0, .. BitConverter.GetBytes(0.5)];
        var book = Raw.Join(
            Raw.U16(0x809, 4, 0x580, 5, 0x0A, 0),
            Raw.U16(0x809, 4, 0x580, 0x8000),
            label,
            number,
            Raw.U16(0x0A, 0)
        );

        Assert.Equal("Dawn 50%", Raw.Words(Build.Ole(("Book", book), ("\u0001CompObj", "MSGraph.Chart.5"))));
    }

    private static readonly byte[] End = Record(0x0A);

    [Fact]
    public void Cells_read_as_excel_shows_them()
    {
        byte[] Style(int format) => Record(0xE0, Raw.U16(0, format));
        var file = Workbook(
            Raw.Join(Record(0x41E, Raw.U16(164), Text("0.0%")), Style(0), Style(164), Style(14)),
            Record(0x204, Raw.U16(0, 0, 0), Text("Light\u00ADhouse")),
            Record(0x203, Raw.U16(0, 2, 1), BitConverter.GetBytes(0.256)),
            Record(0xBD, Raw.U16(1, 0, 2), Raw.I32((45413 << 2) | 2), Raw.U16(0), Raw.I32((1250 << 2) | 3), Raw.U16(1)),
            Record(0x06, Raw.U16(2, 0, 0, 0, 0, 0, 0xFFFF)),
            Record(0x207, Text("Result")),
            Record(0x205, Raw.U16(2, 1, 0, 1))
        );

        var result = Reader.Read(file);

        Assert.Equal(
            ("Log\n\tLighthouse\t\t25.6%\n\t5/1/24\t12.5\n\tResult\tTRUE\n\n", 1),
            (result.Text, result.Pages)
        );
    }

    [Fact]
    public void A_shared_string_may_change_its_width_where_it_is_continued() =>
        Assert.Equal(
            "Log next Port東京",
            Raw.Words(
                Workbook(
                    Raw.Join(
                        Record(0xFC, Raw.I32(2, 2), Raw.U16(6), [0], Raw.Narrow("Port")),
                        Record(0x3C, [1], Raw.Wide("東京"), Text("next"))
                    ),
                    Record(0xFD, Raw.U16(0, 0, 0), Raw.I32(1)),
                    Record(0xFD, Raw.U16(0, 1, 0), Raw.I32(0))
                )
            )
        );

    [Fact]
    public void Headers_comments_links_and_charts_follow_the_cells() =>
        Assert.Equal(
            "Log Cell Top Remark https://example.org/ Log Tonnage",
            Raw.Words(
                Workbook(
                    [],
                    Record(0x14, Text("&L&\"Arial\"&12Top&R&P")),
                    Record(0x204, Raw.U16(0, 0, 0), Text("Cell")),
                    Record(0x1B6, Raw.Block(18, (10, Raw.U16(6)))),
                    Record(0x3C, [0], Raw.Narrow("Remark")),
                    Record(
                        0x1B8,
                        new byte[28],
                        Raw.I32(3, 0x79EAC9E0, 0, 0, 0),
                        Build.Counted(Raw.Wide("https://example.org/\0"))
                    ),
                    Record(0x809, Raw.U16(0x600, 0x20)),
                    Record(0x100D, [0, 0, 7, 0], Raw.Narrow("Tonnage")),
                    End
                )
            )
        );

    [Fact]
    public void A_workbook_that_has_lost_its_sheets_gives_their_words() =>
        Assert.Equal(
            "Saved words",
            Raw.Words(
                Build.Ole(
                    (
                        "Workbook",
                        Raw.Join(
                            Record(0x809, Raw.U16(0x600, 5)),
                            Record(0xFC, Raw.I32(2, 2), Text("Saved"), Text("words"))
                        )
                    )
                )
            )
        );

    [Fact]
    public void The_limit_cuts_a_long_sheet()
    {
        var file = Workbook(
            [],
            [.. Enumerable.Range(0, 1000).Select(row => Record(0x204, Raw.U16(row, 0, 0), Text("row")))]
        );

        var result = Reader.Read(file, new ExtractionRequest { MaxChars = 11 });

        Assert.Equal(("Log\n\trow\n\tr", true), (result.Text, result.Truncated));
    }

    [Fact]
    public void Excel_95_is_read_in_its_code_page_with_its_notes_and_text_boxes() =>
        Assert.Equal(
            "Sheet: Лист Порт 4.17168E7 Note Box",
            Raw.Words(
                Build.Ole(
                    (
                        "Book",
                        Raw.Join(
                            Record(0x809, Raw.U16(0x500, 5)),
                            Record(0x42, Raw.U16(1251)),
                            Record(0x85, new byte[6], [4], Raw.Narrow("Лист", 1251)),
                            End,
                            Record(0x809, Raw.U16(0x500, 0x10)),
                            Record(0x204, Raw.U16(0, 0, 0, 4), Raw.Narrow("Порт", 1251)),
                            Record(0x203, Raw.U16(0, 1, 0), BitConverter.GetBytes(41_716_800.0)),
                            Record(0x1C, Raw.U16(0, 0, 4), Raw.Narrow("Note")),
                            Record(0x5D, Raw.Block(70, (4, Raw.U16(6)), (44, Raw.U16(3))), Raw.Narrow("Box")),
                            End
                        )
                    )
                )
            )
        );

    [Fact]
    public void A_bare_sheet_of_excel_2_is_read() =>
        Assert.Equal(
            "Tide 12.0 2024-05-01",
            Raw.Words(
                Raw.Join(
                    Record(0x09, Raw.U16(2, 0x10)),
                    Record(0x1E, [7], Raw.Narrow("General")),
                    Record(0x1E, [10], Raw.Narrow("yyyy-mm-dd")),
                    Record(0x04, new byte[7], [4], Raw.Narrow("Tide")),
                    Record(0x02, Raw.U16(0, 1), [0, 0, 0], Raw.U16(12)),
                    Record(0x03, Raw.U16(0, 2), [0, 1, 0], BitConverter.GetBytes(45413.0)),
                    End
                )
            )
        );

    private static byte[] Record(int type, params byte[][] data) =>
        [.. Raw.U16(type, Raw.Join(data).Length), .. Raw.Join(data)];

    private static byte[] Text(string text) => [.. Raw.U16(text.Length), 1, .. Raw.Wide(text)];

    private static byte[] Workbook(byte[] shared, params byte[][] sheet) =>
        Build.Ole(
            (
                "Workbook",
                Raw.Join(
                    Record(0x809, Raw.U16(0x600, 5)),
                    Record(0x85, new byte[6], [3, 0], Raw.Narrow("Log")),
                    shared,
                    End,
                    Record(0x809, Raw.U16(0x600, 0x10)),
                    Raw.Join(sheet),
                    End
                )
            )
        );
}
