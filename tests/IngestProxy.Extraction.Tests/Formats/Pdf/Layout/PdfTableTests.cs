using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

public sealed class PdfTableTests
{
    private const string Quays =
        "| Quay | Depth | Berths |\n| --- | --- | --- |\n| North | 7.5 | 4 |\n| South | 9.0 | 2 |";

    private static readonly string[] QuayRows = ["Quay|Depth|Berths", "North|7.5|4", "South|9.0|2"];

    [Fact]
    public void A_ruled_table_keeps_its_empty_cells_its_spans_and_its_cells_of_several_lines()
    {
        var sheet = new Sheet()
            .Grid([45, 405], [186, 206, 226, 258, 278])
            .Line(165, 186, 165, 278)
            .Line(285, 206, 285, 278)
            .Cells(50, 200, 20, "Quay|Open to", "|Ferries|Yachts", "North|In the summer|Yes")
            .Text(170, 252, "Months")
            .Cells(50, 272, 20, "South||No");

        Assert.Equal(
            "| Quay | Open to |  |\n| --- | --- | --- |\n|  | Ferries | Yachts |\n"
                + "| North | In the summer Months | Yes |\n"
                + "| South |  | No |",
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void A_table_without_lines_is_found_between_paragraphs() =>
        Assert.Equal(
            Blocks(FerryText, Quays, PilotText),
            Booklet.Markdown(new Sheet().Lines(50, 200, Ferry).Cells(50, 270, 14, QuayRows).Lines(50, 330, Pilot))
        );

    [Fact]
    public void Rows_are_told_apart_where_only_the_columns_are_ruled() =>
        Assert.Equal(
            Quays,
            Booklet.Markdown(new Sheet().Grid([45, 165, 285, 405], [188, 204, 234]).Cells(50, 200, 14, QuayRows))
        );

    [Fact]
    public void Lines_join_into_cells_in_a_table_without_lines()
    {
        var sheet = new Sheet()
            .Cells(50, 200, 12, "|Depth at|Free", "Quay|low tide|berths")
            .Cells(50, 230, 12, "North quay and its|7.5|4", "outer wall")
            .Cells(50, 260, 18, "South|9.0|2", "West|3.5|1");

        Assert.Equal(
            "| Quay | Depth at low tide | Free berths |\n| --- | --- | --- |\n"
                + "| North quay and its outer wall | 7.5 | 4 |\n"
                + "| South | 9.0 | 2 |\n| West | 3.5 | 1 |",
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void A_short_line_under_a_head_shows_which_columns_it_spans()
    {
        var sheet = new Sheet()
            .Text(290, 186, "Berths")
            .Line(170, 190, 450, 190)
            .Cells(50, 200, 14, "Quay|Short|Middle|Long", "North|1|2|3", "South|4|5|6");

        Assert.Equal(
            "| Quay | Berths |  |  |\n| --- | --- | --- | --- |\n|  | Short | Middle | Long |\n"
                + "| North | 1 | 2 | 3 |\n| South | 4 | 5 | 6 |",
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void Shaded_cells_make_a_table()
    {
        var sheet = new Sheet().Raw(".9 g 45 594 119 19 re 165 594 119 19 re 45 574 119 19 re 165 574 119 19 re f 0 g");

        Assert.Equal(
            "| Quay | Use |\n| --- | --- |\n| North | Ferries |",
            Booklet.Markdown(sheet.Cells(50, 200, 20, "Quay|Use", "North|Ferries"))
        );
    }

    [Fact]
    public void Lines_that_a_form_draws_count_on_each_page()
    {
        var grid = new Sheet().Grid([45, 165, 285], [286, 306, 326]).ToString();
        var file = new Booklet(Page("North|Ferries"), Page("South|Yachts"))
        {
            Resources = "/XObject<</G 3 0 R>>",
            Objects = [PdfBuilder.Stream(grid, "/Subtype/Form/BBox[0 0 600 800]")],
        };

        const string Header = "| Quay | Use |\n| --- | --- |\n";
        Assert.Equal(Blocks($"{Header}| North | Ferries |", $"{Header}| South | Yachts |"), file.Markdown());

        static Sheet Page(string row) => new Sheet().Raw("/G Do").Cells(50, 300, 20, "Quay|Use", row);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_table_that_runs_over_pages_is_one_table_with_one_header(bool repeatsHeader)
    {
        string[] rest = ["West|3.5|1", "East|4.0|6", "Mole|2.5|3"];
        var second = new Sheet().Cells(50, 60, 14, repeatsHeader ? [QuayRows[0], .. rest] : rest);

        Assert.Equal(
            $"{Quays}\n| West | 3.5 | 1 |\n| East | 4.0 | 6 |\n| Mole | 2.5 | 3 |",
            Booklet.Markdown(new Sheet().Cells(50, 700, 14, QuayRows), second)
        );
    }

    [Fact]
    public void Two_tables_side_by_side_stay_two()
    {
        var sheet = new Sheet()
            .Cells(50, 200, 14, "North|4", "South|2", "West|1")
            .Cells(320, 200, 14, "May|7", "June|8", "July|9");

        Assert.Equal(
            Blocks(
                "| North | 4 |\n| --- | --- |\n| South | 2 |\n| West | 1 |",
                "| May | 7 |\n| --- | --- |\n| June | 8 |\n| July | 9 |"
            ),
            Booklet.Markdown(sheet)
        );
    }

    [Fact]
    public void Dots_that_lead_to_a_number_part_two_cells()
    {
        var dots = new string('.', 40);

        Assert.Equal(
            "| Ferries | 3 |\n| --- | --- |\n| Pilots | 8 |\n| Tides | 9 |",
            Booklet.Markdown(new Sheet().Lines(50, 200, $"Ferries{dots}3", $"Pilots{dots}..8", $"Tides{dots}..9"))
        );
    }

    [Fact]
    public void Addresses_side_by_side_and_the_labels_of_a_chart_are_no_table()
    {
        var addresses = new Sheet()
            .Lines(50, 200, "Ada Marsh", "Quay House", "North Road", "Eastport")
            .Lines(320, 200, "Ben Reed", "Mill Farm", "South Lane", "Westby");
        var chart = new Sheet().Cells(50, 200, 14, QuayRows).Raw("50 572 m 120 605 l 200 575 l 300 600 l S");

        Assert.DoesNotContain('|', Booklet.Markdown(addresses));
        Assert.DoesNotContain('|', Booklet.Markdown(chart));
    }
}
