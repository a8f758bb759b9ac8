using IngestProxy.Extraction.Formats.Pdf;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Tests.Formats.Pdf;

public sealed class PageCharactersTests
{
    private const string Helvetica = "Type1/BaseFont/Helvetica";

    private const string GlyphIds =
        "Type0/BaseFont/Arial/Encoding/Identity-H/DescendantFonts[<</Type/Font"
        + "/Subtype/CIDFontType2/BaseFont/Arial/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)>>>>]";

    [Theory]
    [InlineData(Helvetica, "", 0, 0)]
    [InlineData(Helvetica, "(one two-) Tj (fold) '", 11, 0)]
    [InlineData(Helvetica + "/Encoding<</Differences[65/g1/g2]>>", "(AB cd) Tj", 4, 2)]
    [InlineData(Helvetica + "/ToUnicode 6 0 R", "(ABC de) Tj", 5, 3)]
    [InlineData(GlyphIds, "<004100420043> Tj", 3, 3)]
    [InlineData(GlyphIds + "/ToUnicode/Identity-H", "<004100420043> Tj", 3, 0)]
    public void Both_readers_count_the_characters_of_a_page_and_those_without_meaning(
        string font,
        string content,
        int count,
        int withoutMeaning
    )
    {
        var pdf = new PdfBuilder
        {
            Content = content,
            Page = $"/Resources<</Font<</F<</Type/Font/Subtype/{font}>>>>>>",
            Objects = [PdfBuilder.Stream("3 beginbfchar <41> <E001> <42> <FFFD> <43> <0001> endbfchar")],
        }.Build();

        lock (Reader.OneAtATime)
        {
            var context = BothReaders.NewContext();
            using IPdfPages fast = FastPages.Open(pdf, context)!,
                pdfium = new PdfiumPages(pdf, context);
            foreach (var pages in new[] { fast, pdfium })
            {
                pages.WriteText(0, pages.NextPage(), context.Text);
                Assert.Equal(new PageCharacters(count, withoutMeaning), pages.LastPage.Glyphs.Count());
            }
        }
    }
}
