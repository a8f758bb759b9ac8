namespace IngestProxy.Benchmarks.Documents;

/// <summary>
/// The benchmark's own documents: the same on every run, and like an office's, many short and a few long.
/// </summary>
internal static class DocumentSet
{
    public static Document[] Generate()
    {
        var seed = 0;
        IEnumerable<Document> Make(string name, Func<Prose, int, byte[]> write, params int[] sizes) =>
            sizes.Select(size => new Document(
                name.Replace("#", $"{size:000}", StringComparison.Ordinal),
                write(new Prose(++seed), size)
            ));

        return
        [
            .. Make(
                "simple-fonts-#-pages.pdf",
                (prose, pages) => PdfManual.Write(prose, pages, composite: false),
                1,
                2,
                5,
                12,
                50,
                300
            ),
            .. Make(
                "composite-fonts-#-pages.pdf",
                (prose, pages) => PdfManual.Write(prose, pages, composite: true),
                1,
                3,
                8,
                20,
                120
            ),
            .. Make("report-#-pages.docx", WordReport.Write, 1, 2, 3, 5, 8, 15, 30, 80),
            .. Make("deck-#-slides.pptx", Deck.Write, 5, 10, 18, 30, 60),
            .. Make("sheet-#-rows.xlsx", Workbook.Write, 30, 120, 400, 1500, 8000),
            .. Make("page-#-sections.html", WebPage.Write, 1, 2, 4, 7, 12, 40),
        ];
    }

    public static Document SmallPdf() => new("small.pdf", PdfManual.Write(new Prose(1), pages: 1, composite: false));
}
