namespace IngestProxy.Extraction.Tests.Structure.Formats;

public sealed class TextStructureTests
{
    private const string Table = "| name | fee |\n| --- | --- |\n| North | 1,5 |\n| South quay | 2 |";

    [Theory]
    [InlineData("name,fee\nNorth,\"1,5\"\n\"South\nquay\",2\n")]
    [InlineData("name;fee\r\nNorth;1,5\r\n\r\nSouth quay;2")]
    [InlineData("name\tfee\nNorth\t1,5\nSouth quay\t2")]
    [InlineData("sep=|\nname|fee\nNorth|1,5\nSouth quay|2")]
    public void Delimited_text_is_a_table_by_its_bytes(string file) => Assert.Equal(Table, Structured.Markdown(file));

    [Fact]
    public void A_title_above_the_header_is_a_paragraph() =>
        Assert.Equal($"Fees\n\n{Table}", Structured.Markdown("Fees\n\nname;fee\nNorth;1,5\nSouth quay;2"));

    [Fact]
    public void A_stray_quote_swallows_no_row() =>
        Assert.Equal(
            "| a | \"b |\n| --- | --- |\n| 5\" disk | say \"c\" |",
            Structured.Markdown("a,\"b\n5\" disk,\"say \"\"c\"\"\"", "parts.csv")
        );

    [Theory]
    [InlineData("Dear Ann, how are you\nWe sail today, if we can\nGood luck, and write soon")]
    [InlineData("int a = 1;\nint b = 2;\nint c = 3;")]
    [InlineData("\tone\n\ttwo\n\tthree")]
    [InlineData("10:00:01,120 INFO up\n10:00:02,120 INFO on\n10:00:03,120 INFO off")]
    [InlineData("{\"a\":1,\"b\":2}\n{\"a\":3,\"b\":4}\n{\"a\":5,\"b\":6}")]
    [InlineData("# the port\nport = 80\n\n# the host\nhost = here")]
    public void Other_text_gives_its_paragraphs(string file) =>
        Assert.DoesNotMatch(@"(?m)^[|#]", Structured.Markdown(file));

    [Theory]
    [InlineData("notes.md")]
    [InlineData(null)]
    public void Markdown_gives_its_own_structure(string? name)
    {
        const string File = $"""
            # Fees

            See [this](https://example.org) first.

            2. a
               - b

            {Table}

            ```
            x < y
            ```
            """;

        Assert.Equal(File, Structured.Markdown(File, name));
    }

    [Theory]
    [InlineData("Fees\n====\nsome *more*\ntext", "# Fees\n\nsome more text")]
    [InlineData("a <b onclick=go()>b</b> List<String>", "a b List&lt;String>")]
    [InlineData("a\n\n<script>go()</script>\n\n<h2>b</h2>", "a\n\n## b")]
    [InlineData("[a](javascript:go()) ![a buoy](x.png) `<i>`", "a a buoy &lt;i>")]
    [InlineData("a[^n]\n\n[^n]: note", "a[1]\n\n[1] note")]
    public void Markdown_is_spelled_anew_and_has_no_raw_html(string file, string markdown) =>
        Assert.Equal(markdown, Structured.Markdown(file, "notes.md"));

    [Theory]
    [InlineData("> ", 300)]
    [InlineData("[ ", 20_000)]
    [InlineData("*a _b ", 10_000)]
    public void Markdown_that_is_too_deep_or_too_costly_is_read_as_text(string start, int count)
    {
        var file = string.Concat(Enumerable.Repeat(start, count)) + "**end**";

        Assert.EndsWith(@"\*\*end\*\*", Structured.Markdown(file, "notes.md"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<?xml version='1.0'?><r><a>1</a><p>2 <b>3</b> 4</p><a>5</a></r>", "1\n\n2 3 4\n\n5")]
    [InlineData("<?xml version='1.0'?><r><a>this & that</a> <a>more</a></r>", "this & that\n\nmore")]
    [InlineData("BEGIN:VCARD\nFN:Ann\nEND:VCARD", "BEGIN: VCARD\n\nFN: Ann\n\nEND: VCARD")]
    public void A_format_without_structure_gives_a_paragraph_for_each_value(string file, string markdown) =>
        Assert.Equal(markdown, Structured.Markdown(file));
}
