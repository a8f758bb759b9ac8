using System.Text;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Tests.Formats.Html;

public sealed class HtmlTests
{
    [Theory]
    [InlineData("<p>Apples <b>cost</b> le<i>ss</i></p>", "Apples cost less\n")]
    [InlineData("a<br>b<div>c</div><p>d<p>e", "a\nb\nc\nd\ne")]
    [InlineData("<table>\n<tr><th>a</th> <td>b</td></tr></table><ul><li>c</li></ul>", "\ta\tb\n\n\tc\n\n")]
    [InlineData("a<script>if (a<b) x('<p>no</p>')</SCRIPT><style>p{}</style><!-- <p>no -->b<script/>c", "abc")]
    [InlineData("caf&eacute; &#x1F600; a &lt; b & c", "café 😀 a < b & c")]
    [InlineData("<nav>a</nav><main>b</main><svg><title>no</title></svg>", "a\nb\n")]
    [InlineData("<p><ruby>東<rt>とう</rt>京<rt>きょう</rt></ruby>へ</p>", "東京へ (とう きょう)\n")]
    [InlineData("<ruby><rb>東<rp>(<rt>とう<rp>)<rb>京<rt>きょう</ruby>へ<br>x", "東京へ (とう きょう)\nx")]
    [InlineData("<p>re<del>old</del><ins>new</ins></p>", "renew\told\n")]
    [InlineData("5 <font face=Symbol>m</font>g <span style='color:red;font-family:\"Wingdings\"'>J</span>", "5 μg ☺")]
    [InlineData("<span style='font-family:Symbol'>whole words</span>", "whole words")]
    [InlineData("a<iframe srcdoc='&lt;b>Köln</b>'></iframe>b", "a\nKöln\nb")]
    public void A_page_gives_the_words_that_a_browser_shows(string body, string text) =>
        Assert.Equal(text, Read($"<html>\n<head><title>T</title>\n</head>\n<body>{body}</body>\n</html>\n").Text);

    [Fact]
    public void The_title_and_meta_elements_become_fields()
    {
        var result = Read(
            """
            <html><meta name=title content=Second><title> Fish &amp; chips </title><META NAME="Author" CONTENT="Kitchen">
            <meta name=keywords content="cod, salt"><meta name=DC.date content=2024-05-01><meta name=ICBM content="51.5, -0.12">
            """
        );

        Dictionary<Field, string> expected = new()
        {
            [Field.Title] = "Fish & chips",
            [Field.Author] = "Kitchen",
            [Field.Keywords] = "cod, salt",
            [Field.Date] = "2024-05-01T00:00:00Z",
            [Field.Latitude] = "51.5",
            [Field.Longitude] = "-0.12",
        };
        Assert.Equal(expected, result.Metadata);
    }

    [Theory]
    [InlineData("<meta charset=koi8-r>", "да", 20866, "KOI8-R")]
    [InlineData("<!-- <meta charset=koi8-r> --><meta content='text/html; charset=cp1251'>", "да", 1251, "windows-1251")]
    [InlineData("<meta charset=iso-8859-1>", "Köln", 65001, "UTF-8")]
    [InlineData("<meta charset=utf-8>", "Köln", 1252, "ISO-8859-1")]
    [InlineData("<meta charset=utf-8>", "Köln", 1200, "UTF-16LE")]
    [InlineData("<meta charset=utf-16>", "Bonn", 1252, "ISO-8859-1")]
    [InlineData("<meta charset=nonsense>", "Köln", 1252, "ISO-8859-1")]
    public void A_declared_charset_counts_unless_the_bytes_contradict_it(
        string head,
        string text,
        int codePage,
        string charset
    )
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        var result = Reader.Read(encoding.GetBytes($"<html>{head}<body>{text}"));

        Assert.Equal((text, "text/html; charset=" + charset), (result.Text, result.ContentType));
    }

    [Fact]
    public void A_long_page_is_read_the_same_wherever_a_window_ends()
    {
        const string Tail = "a&amp;b<!-- <p>no --><script>'<p>no'</script><p class='x>y'>c</p>";
        for (var shift = 0; shift <= Tail.Length; shift++)
        {
            Assert.Equal(
                "a&b\nc\n",
                Read($"<html><!--{new string('x', TagSoupReader.WindowLength - 13 - shift)}-->{Tail}").Text
            );
        }
    }

    [Fact]
    public void A_script_or_a_text_longer_than_a_window_loses_nothing()
    {
        var words = string.Join(' ', Enumerable.Range(0, 200_000));

        Assert.Equal(words + "\n", Read($"<html><script>{words}</script><pre>{words}</pre>").Text);
    }

    private static ExtractionResult Read(string html) =>
        Reader.Read(Encoding.UTF8.GetBytes(html), new ExtractionRequest { MaxChars = -1 });
}
