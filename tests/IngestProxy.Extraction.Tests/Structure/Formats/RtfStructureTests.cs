using IngestProxy.Extraction.Tests.Details;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class RtfStructureTests
{
    [Theory]
    [InlineData(@"{\stylesheet{\s1 heading 2;}{\s2\sbasedon1 Mine;}}\s2 a\par\pard b", "## a\n\nb")]
    [InlineData(@"\outlinelevel0 a\line b\par\pard c", "# a b\n\nc")]
    [InlineData(@"{\pntext 7.\tab}a\par{\listtext o\tab}\ls1\ilvl1 b", "7. a\n   - b")]
    [InlineData(@"{\header top\par}a{\deleted old} b", "a b")]
    [InlineData(@"a{\*\atnid A}{\*\atnauthor Ann}{\*\annotation why} b", "a b\n\nAnn: why")]
    [InlineData(@"a\chftn{\footnote\ftnalt\chftn end} b", "a[i] b\n\n[i] end")]
    [InlineData(@"a{\shp{\*\shpinst{\shptxt box\par}}} b", "a b\n\nbox")]
    [InlineData(@"a{\field{\*\fldinst FORMCHECKBOX{\*\formfield\fftype1\ffres25\ffdefres1}}}", "a [x]")]
    [InlineData(@"{\field{\*\fldinst{\*\formfield\fftype2\ffres1{\*\ffl no}{\*\ffl yes}}}}", "yes")]
    public void Its_control_words_give_the_blocks(string body, string markdown) => Assert.Equal(markdown, Of(body));

    [Fact]
    public void A_cell_after_a_wide_one_stands_in_the_column_in_which_it_starts() =>
        Assert.Equal(
            "| a |  | b |\n| --- | --- | --- |\n| c | d | e |\n\nafter",
            Of(
                """
                \trowd\cellx2000\cellx3000\intbl a\cell b\cell\row
                \trowd\cellx1000\cellx2010\cellx3000\intbl c\cell d\cell e\cell\row\pard after
                """
            )
        );

    [Fact]
    public void A_nested_table_stays_in_its_cell() =>
        Assert.Equal(
            "| a | b c |\n| --- | --- |\n| d | e |",
            Of(
                """
                \intbl a\cell\itap2 b\nestcell c\nestcell{\*\nesttableprops\trowd\nestrow}\itap1\cell\row
                d\cell e\cell\row
                """
            )
        );

    [Fact]
    public void A_mail_gives_the_structure_of_the_page_that_its_rtf_wraps()
    {
        const string Body = """
            {\rtf1\fromhtml1{\fonttbl{\f0 Arial;}}{\*\htmltag <h2>}Caf\'e9\htmlrtf\par only\htmlrtf0{\*\htmltag </h2>}}
            """;

        var markdown = Structured.Markdown(Detailed.Mail($"Content-Type: text/rtf\n\n{Body}"));

        Assert.EndsWith("\n\n## Café", markdown, StringComparison.Ordinal);
    }

    private static string Of(string body) => Structured.Markdown($@"{{\rtf1 {body}}}");
}
