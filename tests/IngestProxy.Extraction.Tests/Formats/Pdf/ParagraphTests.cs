namespace IngestProxy.Extraction.Tests.Formats.Pdf;

public sealed class ParagraphTests
{
    private const string Opens = "The harbour office opens at seven and takes",
        Ends = "payment until noon.";
    private const string Paragraph = Opens + "\n" + Ends;

    [Theory]
    [InlineData(14, 36)]
    [InlineData(14, 19)]
    [InlineData(28, 40)]
    public void An_empty_line_stands_where_paragraphs_are_further_apart_than_their_lines(int leading, int between) =>
        Assert.Equal(
            Paragraph + "\n\n" + Paragraph,
            Read($"{leading} TL ({Opens}) Tj ({Ends}) ' 0 -{between} Td ({Opens}) Tj ({Ends}) '")
        );

    [Theory]
    [InlineData(14)]
    [InlineData(28)]
    public void Lines_that_are_evenly_spaced_are_one_paragraph(int leading) =>
        Assert.Equal(
            Paragraph + "\n" + Paragraph,
            Read($"{leading} TL ({Opens}) Tj ({Ends}) ' ({Opens}) ' ({Ends}) '")
        );

    [Fact]
    public void Paragraphs_of_one_line_are_set_apart() =>
        Assert.Equal("One.\n\nTwo\n\nThree.", Read("24 TL (One.) Tj (Two) ' (Three.) '"));

    [Fact]
    public void An_indented_line_starts_a_paragraph() =>
        Assert.Equal(
            Paragraph + "\n\n" + Paragraph,
            Read($"({Opens}) Tj ({Ends}) ' 18 -14 Td ({Opens}) Tj -18 -14 Td ({Ends}) Tj")
        );

    [Fact]
    public void A_heading_in_larger_type_is_a_paragraph() =>
        Assert.Equal("Fees\n\n" + Paragraph, Read($"/F 18 Tf (Fees) Tj /F 12 Tf ({Opens}) ' ({Ends}) '"));

    [Fact]
    public void A_new_column_starts_a_paragraph_unless_a_sentence_goes_on_in_it() =>
        Assert.Equal(
            $"{Paragraph}\n\nFees\n{Paragraph}",
            Read($"({Opens}) Tj ({Ends}) ' 150 99 Td (Fees) Tj ({Opens}) ' 150 40 Td ({Ends}) Tj")
        );

    [Fact]
    public void Paragraphs_are_found_on_a_page_that_lies_on_its_side() =>
        Assert.Equal(
            Paragraph + "\n\n" + Paragraph,
            Read($"0 1 -1 0 99 99 Tm ({Opens}) Tj ({Ends}) ' T* ({Opens}) ' ({Ends}) '")
        );

    private static string Read(string content) => BothReaders.TextOf(new PdfBuilder { Content = content });
}
