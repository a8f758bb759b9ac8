using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Tests.Details;

namespace IngestProxy.Extraction.Tests.Structure;

public sealed class MarkdownTests
{
    [Theory]
    [InlineData("# no heading", @"\# no heading")]
    [InlineData("<script>alert(1)</script>", "&lt;script>alert(1)&lt;/script>")]
    [InlineData("1. no item", @"1\. no item")]
    [InlineData("[a](javascript:b)", @"[a\](javascript:b)")]
    [InlineData(@"See [1], a_b, C:\Tides, -5 < 2 * 3, R&D, ~4", @"See [1], a_b, C:\Tides, -5 < 2 * 3, R&D, ~4")]
    public void Text_is_escaped_only_where_it_could_be_markup(string text, string expected) =>
        Assert.Equal(expected, MarkdownOf(sink => sink.AppendBlock(text)));

    [Theory]
    [InlineData("HTTPS://example.org/a (b)", "[go](HTTPS://example.org/a%20%28b%29)")]
    [InlineData("mailto:desk@example.org", "[go](mailto:desk@example.org)")]
    [InlineData("javascript:alert(1)", "go")]
    [InlineData("../page.html", "go")]
    public void Only_the_web_and_mail_are_linked(string address, string expected) =>
        Assert.Equal(
            expected,
            MarkdownOf(sink =>
            {
                sink.MarkLinkStart(address);
                sink.Append(" go ");
                sink.MarkLinkEnd();
            })
        );

    [Fact]
    public void An_item_keeps_its_own_number_and_one_that_markdown_lacks_becomes_text() =>
        Assert.Equal(
            "9. Moor\n   - (a) Bow\n     - Line\n10. Pay",
            MarkdownOf(sink =>
            {
                sink.Item(0, "9.", "Moor");
                sink.Item(1, "(a)", "Bow");
                sink.Item(5, "•", "Line");
                sink.Item(0, "10", "Pay");
            })
        );

    [Fact]
    public void A_cell_that_spans_stands_at_its_first_place() =>
        Assert.Equal(
            "| Quay | Depth |  |\n| --- | --- | --- |\n|  | low | a\\|b |",
            MarkdownOf(sink =>
            {
                sink.StartCell();
                sink.MarkSpan(columns: 1, rows: 2);
                sink.Append("Quay");
                sink.StartCell();
                sink.MarkSpan(columns: 2);
                sink.Append("Depth");
                sink.EndRow();
                sink.Row("low", "a|b");
            })
        );

    [Fact]
    public void A_stray_cell_far_to_the_right_adds_one_column() =>
        Assert.Equal(
            "| a | b |\n| --- | --- |",
            MarkdownOf(sink =>
            {
                sink.StartCellAt(3);
                sink.Append("a");
                sink.StartCellAt(9000);
                sink.Append("b");
            })
        );

    [Fact]
    public void A_table_whose_cells_hold_sections_only_lays_out() =>
        Assert.Equal(
            "Menu\n\n# Tides\n\nThey turn.",
            MarkdownOf(sink =>
            {
                sink.MarkTableStart();
                sink.StartCell();
                sink.Append("Menu");
                sink.StartCell();
                sink.Heading(1, "Tides");
                sink.Append("They turn.");
                sink.EndTable();
            })
        );

    [Fact]
    public void A_footnote_follows_the_body_of_its_page_and_splits_no_paragraph() =>
        Assert.Equal(
            "The ebb runs.\n\nSo it goes on.\n\nA note.\n\nNext.",
            MarkdownOf(sink =>
            {
                sink.MarkPage(1);
                sink.Append("The ebb");
                sink.MarkNoteStart();
                sink.AppendBlock("A note.");
                sink.MarkNoteEnd();
                sink.AppendBlock(" runs.");
                sink.Append("So it ");
                sink.MarkPage(2);
                sink.AppendBlock("goes on.");
                sink.AppendBlock("Next.");
            })
        );

    [Fact]
    public void Wrapped_lines_of_plain_text_are_joined_and_others_are_not() =>
        Assert.Equal(
            "High water reaches the lighthouse steps at noon and again at midnight.\n\nQuay 4\n\nHarbour Road",
            Structured.Markdown(
                "High water reaches the lighthouse steps at noon\r\nand again at "
                    + "midnight.\r\n\r\nQuay 4\r\nHarbour Road"
            )
        );

    [Fact]
    public void An_embedded_file_stands_under_its_name_and_its_passages_name_it()
    {
        var mail = Detailed.Mail(
            "Content-Type: text/plain\n\nSee the fees.",
            Detailed.Attached("fees.txt", [.. "Mooring is free."u8])
        );

        Assert.EndsWith("\n\n# fees.txt\n\nMooring is free.", Structured.Markdown(mail), StringComparison.Ordinal);
        Assert.Equal("fees.txt||fees.txt|# fees.txt\n\nMooring is free.", Structured.Passages(mail).Last());
    }

    [Fact]
    public void Events_without_text_cannot_grow_past_the_limit()
    {
        var count = 0;

        var result = Structured.Of(
            sink =>
            {
                sink.AppendBlock("Ebb");
                for (var cell = 0; cell < 1_000_000; cell++)
                {
                    sink.MarkCell();
                }

                count = sink.Position.EventCount;
            },
            maxChars: 100
        );

        Assert.InRange(count, 1, 200_000);
        Assert.Equal(("Ebb", true), (result.Details.Markdown, result.Truncated));
    }

    private static string? MarkdownOf(Action<TextSink> report) => Structured.Of(report).Details.Markdown;
}
