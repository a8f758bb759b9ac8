using System.Text;

namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class OpenDocumentStructureTests
{
    private const string Steps = """
        <list-style name='L'><list-level-style-number level='1' num-format='1' num-suffix=')'/></list-style>
        """;

    [Theory]
    [InlineData("<p>a<frame><text-box><p>box</p></text-box></frame> b</p>", "a b\n\nbox")]
    [InlineData("<p>a<annotation><creator>Ann</creator><p>why</p></annotation> b</p>", "a b\n\nAnn: why")]
    [InlineData("<tracked-changes><deletion><p>old</p></deletion></tracked-changes><p>new</p>", "new")]
    [InlineData(
        "<forms><form><checkbox id='c' label='Paid' current-state='checked'/></form></forms>"
            + "<p><control control='c'/></p>",
        "[x] Paid"
    )]
    public void What_is_apart_from_the_text_does_not_break_it(string body, string markdown) =>
        Assert.Equal(markdown, Structured.Markdown(Flat("", body)));

    [Theory]
    [InlineData("", "1) c")]
    [InlineData("continue-numbering='true'", "2) c")]
    [InlineData("continue-list='first'", "2) c")]
    public void A_list_may_continue_another(string attribute, string last)
    {
        var first = "<list id='first' style-name='L'><list-item><p>a</p></list-item></list>";
        var second = $"<list style-name='L' {attribute}><list-item><p>c</p></list-item></list>";

        Assert.Equal($"1) a\n\nb\n\n{last}", Structured.Markdown(Flat(Steps, $"{first}<p>b</p>{second}")));
    }

    [Fact]
    public void Headings_get_the_numbers_of_the_outline() =>
        Assert.Equal(
            "# 1 a\n\n## 1.1 b",
            Structured.Markdown(
                Flat(
                    """
                    <outline-style><outline-level-style level='1' num-format='1'/>
                    <outline-level-style level='2' num-format='1' display-levels='2'/></outline-style>
                    """,
                    "<h outline-level='1'>a</h><h outline-level='2'>b</h>"
                )
            )
        );

    [Fact]
    public void Billions_of_repeated_cells_end_at_the_limit()
    {
        var cell = "<table-cell number-columns-repeated='16000'><p>x</p></table-cell>";
        var table = $"<table><table-row number-rows-repeated='2000000000'>{cell}</table-row></table>";

        var result = Structured.Read(Encoding.UTF8.GetBytes(Flat("", table)), new() { MaxChars = 1000 });

        Assert.True(result.Truncated);
    }

    internal static string Flat(string styles, string body) =>
        $"""
            <?xml version="1.0"?>
            <office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
              office:mimetype="application/vnd.oasis.opendocument.text">
            <styles>{styles}</styles><body><text>{body}</text></body></office:document>
            """;
}
