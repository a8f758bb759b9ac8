using IngestProxy.Extraction.Tests.Structure;
using static IngestProxy.Extraction.Tests.Formats.Pdf.Layout.Prose;

namespace IngestProxy.Extraction.Tests.Formats.Pdf.Layout;

/// <summary>In each file, the root is object 3, and the elements follow from 4 on.</summary>
public sealed class TaggedPdfTests
{
    [Fact]
    public void Tags_give_the_order_the_headings_and_the_text_of_a_figure()
    {
        var sheet = Tagged()
            .Marked(0, 50, 200, "Read last.")
            .Marked(1, 320, 200, "Ferries")
            .Marked(2, 320, 212, "Read first.");

        var file = File(
            sheet,
            "5 0 R 6 0 R 7 0 R 4 0 R",
            [4, 5, 6, 7],
            "/S/P/P 3 0 R/K 0",
            "/S/Chapter/P 3 0 R/K 1",
            "/S/P/P 3 0 R/K 2",
            "/S/Figure/P 3 0 R/K 3/Alt(A map of the bay)"
        );

        Assert.Equal(Blocks("## Ferries", "Read first.", "A map of the bay", "Read last."), file.Markdown());
    }

    [Fact]
    public void Tags_give_a_table_with_its_spans()
    {
        var sheet = Tagged().Marked(0, 50, 200, "North").Marked(1, 150, 200, "Ferries").Marked(2, 150, 260, "Yachts");

        var file = File(
            sheet,
            "4 0 R",
            [7, 8, 9],
            "/S/Table/P 3 0 R/K[5 0 R 6 0 R]",
            "/S/TR/P 4 0 R/K[7 0 R 8 0 R]",
            "/S/TR/P 4 0 R/K[9 0 R]",
            "/S/TH/P 5 0 R/K 0/A<</O/Table/RowSpan 2>>",
            "/S/TD/P 5 0 R/K 1",
            "/S/TD/P 6 0 R/K 2"
        );

        Assert.Equal("| North | Ferries |\n| --- | --- |\n|  | Yachts |", file.Markdown());
    }

    [Fact]
    public void Tags_give_a_list_whose_bullets_are_drawn()
    {
        var file = File(
            Tagged().Marked(0, 50, 200, "Tickets").Marked(1, 50, 212, "Adults"),
            "4 0 R",
            [5, 7],
            "/S/L/P 3 0 R/K 5 0 R",
            "/S/LI/P 4 0 R/K[0 6 0 R]",
            "/S/L/P 5 0 R/K 7 0 R",
            "/S/LI/P 6 0 R/K 1"
        );

        Assert.Equal("- Tickets\n  - Adults", file.Markdown());
    }

    [Fact]
    public void Tags_that_make_a_block_of_each_line_give_way_to_geometry()
    {
        var sheet = Tagged();
        foreach (var (index, line) in Ferry.Index())
        {
            sheet.Marked(index, 50, 200 + (12 * index), line);
        }

        var file = File(sheet, "4 0 R 5 0 R 6 0 R 7 0 R", [4, 5, 6, 7], [.. Ferry.Select(_ => "/S/H1/P 3 0 R")]);

        Assert.Equal(FerryText, file.Markdown());
    }

    [Fact]
    public void A_tree_that_loops_or_is_damaged_costs_no_text_and_notes_no_gap()
    {
        var sheet = Tagged().Marked(0, 50, 200, "One.").Marked(1, 50, 300, "Two.");
        var file = File(sheet, "4 0 R", [4, 6], "/S/P/P 5 0 R", "/S/Div/P 4 0 R", "/S/P/P 3 0 R").Build();
        file[file.AsSpan().IndexOf("\n6 0 obj"u8) + 1] = (byte)'x';

        var result = Structured.Read(file);

        Assert.Equal((Blocks("One.", "Two."), Gaps.None), (result.Details.Markdown?.TrimEnd(), result.Gaps));
    }

    private static Sheet Tagged() => new() { Entries = "/StructParents 0" };

    private static Booklet File(Sheet sheet, string top, int[] owners, params string[] elements)
    {
        var parents = string.Concat(owners.Select(owner => $"{owner} 0 R "));
        var root = $"<</Type/StructTreeRoot/K[{top}]/RoleMap<</Chapter/H2>>/ParentTree<</Nums[0[{parents}]]>>>>";
        return new Booklet(sheet)
        {
            Catalog = "/StructTreeRoot 3 0 R",
            Objects = [root, .. elements.Select(entries => $"<<{entries}>>")],
        };
    }
}
