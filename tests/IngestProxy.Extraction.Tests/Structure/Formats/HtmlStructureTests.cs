namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class HtmlStructureTests
{
    private const string Grid = "| a | b |\n| --- | --- |\n| c | d |";

    [Theory]
    [InlineData("<h2>a</h3>b<p>c<p>d<div>e</div>f", "## a\n\nb\n\nc\n\nd\n\ne\n\nf")]
    [InlineData("<div role=heading aria-level=3>a</div>b", "### a\n\nb")]
    [InlineData("a<br>b<br> <br>c", "a b\n\nc")]
    [InlineData("<ul><li><p>a<ul><li>b</ul><li>c</ul>d", "- a\n  - b\n- c\n\nd")]
    [InlineData("<ol start=4><li>a<li value=9>b<li>c</ol>", "4. a\n9. b\n10. c")]
    [InlineData("<ol type=I reversed start=4><li>a<li>b</ol>", "- IV. a\n- III. b")]
    [InlineData("<dl><dt>a<dd>b</dl>", "a\n\nb")]
    [InlineData("<pre>\na\n  <b>b</b><div> c</div></pre>d", "```\na\n  b\n c\n```\n\nd")]
    [InlineData("<p style='mso-list:l0 level1'><span style='mso-list:Ignore'>2.<span> </span></span>a", "2. a")]
    public void Tags_give_blocks_also_without_their_end_tags(string body, string markdown) =>
        Assert.Equal(markdown, Of(body));

    [Theory]
    [InlineData("<nav><ul><li>menu</nav>")]
    [InlineData("<div role=navigation><div>menu</div>more</div>")]
    [InlineData("<div style='color:red; display: none'>preview</div>")]
    [InlineData("<a class=skip-link href='#main'>Skip to content</a>")]
    [InlineData("<p hidden>secret")]
    [InlineData("<del><p>old</p><p>older</p></del>")]
    [InlineData("<table><tr><td><span hidden>secret</table>")]
    [InlineData("<span epub:type=pagebreak>12</span>")]
    public void What_a_reader_does_not_read_is_left_out(string part) => Assert.Equal("a", Of($"{part}<p>a"));

    [Theory]
    [InlineData("<a href='https://example.org'>a <img alt=buoy></a> b", "[a buoy](https://example.org) b")]
    [InlineData("<a href='javascript:go()'>a</a> <a href='/near'>b</a>", "a b")]
    [InlineData("Paid<input type=checkbox checked>", "Paid [x]")]
    [InlineData("Name<input value=Ann><input type=hidden value=x>", "Name Ann")]
    [InlineData("Size <select><option>S<option selected>M<option>L</select>", "Size M")]
    public void Links_pictures_and_controls_stand_in_their_paragraph(string body, string markdown) =>
        Assert.Equal(markdown, Of(body));

    [Theory]
    [InlineData("<table><tr><td>a<td>b<tr><td>c<td>d</table>", Grid)]
    [InlineData("<table><caption>Fees</caption><th>a<th>b</tr><tr><td>c<td>d</table>", "Fees\n\n" + Grid)]
    [InlineData("<table><tr><td rowspan=2>a<td>b<tr><td>d</table>", "| a | b |\n| --- | --- |\n|  | d |")]
    [InlineData("<table role=presentation><tr><td>a<td>b<tr><td>c<td>d</table>", "a\n\nb\n\nc\n\nd")]
    [InlineData("<table><tr><td>logo<td><h1>News</h1></table>", "logo\n\n# News")]
    [InlineData(
        "<table><tr><td>x<td>y<tr><td>z<td><table><tr><td>a<td>b<tr><td>c<td>d</table></table>",
        "x\n\ny\n\nz\n\n" + Grid
    )]
    public void A_table_is_one_unless_it_only_lays_out(string body, string markdown) =>
        Assert.Equal(markdown, Of(body));

    [Fact]
    public void Nesting_without_end_loses_no_word()
    {
        var markdown = Of(string.Concat(Enumerable.Repeat("<div><b><table><td>x", 2_000)));

        Assert.Equal(2_000, markdown.Split((char[])[' ', '\n']).Count(word => word == "x"));
    }

    private static string Of(string body) => Structured.Markdown($"<html><body>{body}");
}
