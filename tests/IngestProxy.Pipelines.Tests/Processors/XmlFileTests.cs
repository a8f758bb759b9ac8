using System.IO.Compression;
using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

/// <summary>XML that is a file, and the options for XML that people did not write for a program.</summary>
public sealed class XmlFileTests
{
    private const string Base64 = ",'source':'base64'";

    [Theory]
    [InlineData("utf-8", "", 0)]
    [InlineData("utf-8", "\uFEFF", 0)]
    [InlineData("utf-16", "\uFEFF<?xml version='1.0' encoding='UTF-16'?>", 0)]
    [InlineData("utf-16BE", "<?xml version='1.0' encoding='UTF-16'?>", 0)]
    [InlineData("utf-32", "\uFEFF", 0)]
    [InlineData("windows-1251", "<?xml version='1.0' encoding='Windows-1251'?>\r\n", 0)]
    [InlineData("koi8-r", "<?xml version='1.0' encoding='KOI8-R'?>", 40_000)]
    public async Task A_file_is_read_in_its_own_encoding_packed_or_not_as_bytes_or_as_base64(
        string name,
        string start,
        int padding
    )
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var file = encoding.GetBytes($"{start}<a>Прилив</a>{new string(' ', padding)}");

        foreach (var bytes in new[] { file, Gzip(file) })
        {
            Run.AssertSame("{'x':{'a':'Прилив'}}", await RunAsync(Base64, Convert.ToBase64String(bytes)));
            Run.AssertSame("{'x':{'a':'Прилив'}}", await RunAsync("", new BytesValue(bytes)));
        }
    }

    [Theory]
    [InlineData(",'target_field':'t'", "{'t':{'a':'b'}}")]
    [InlineData("", "{'x':{'a':'b'}}")]
    [InlineData(",'layout':'flat'", "{'a#text':'b'}")]
    public async Task The_file_is_removed_but_never_the_result_that_took_its_place(string options, string expected) =>
        Run.AssertSame(
            expected,
            await RunAsync($"{Base64},'remove_binary':true{options}", Convert.ToBase64String("<a>b</a>"u8))
        );

    [Fact]
    public async Task What_cannot_be_read_fails_with_its_cause()
    {
        var bomb = new BytesValue(Gzip(new byte[1 << 20]));
        var options = new PipelineOptions { MaxXmlChars = 1000 };

        await AssertFailsAsync("Illegal base64 character 3c", RunAsync(Base64, "<a/>"));
        await AssertFailsAsync(
            "damaged or cut off",
            RunAsync("", new BytesValue(Gzip([.. "<a>b</a>"u8]).AsMemory(..^9)))
        );
        await AssertFailsAsync(
            "Pipelines:MaxXmlChars",
            Run.StepsAsync("{'xml':{'field':'x'}}", new MapValue { ["x"] = bomb }, options)
        );
        await AssertFailsAsync("invalid XML", RunAsync(",'html_entities':true", "<a>&nosuch;</a>"));
        await AssertFailsAsync("invalid XML", RunAsync("", "<a>&nbsp;</a>"));
    }

    [Theory]
    [InlineData("<p>shall <b>not</b> pay<br/>fees</p>", "{'p':{'b':'not','#text':'shall not pay fees'}}")]
    [InlineData(
        "<p><b>un</b>able <i>to</i> <i>pay</i></p>",
        "{'p':{'b':'un','i':['to','pay'],'#text':'unable to pay'}}"
    )]
    [InlineData("<p><i>a</i> <i>b</i> c</p>", "{'p':{'i':['a','b'],'#text':'a b c'}}")]
    [InlineData("<d>Fees<li>low</li><li>high</li></d>", "{'d':{'li':['low','high'],'#text':'Fees low high'}}")]
    [InlineData("<a>\n <b>x</b>\n <c>y<!-- z --></c>\n</a>", "{'a':{'b':'x','c':'y'}}")]
    public async Task Mixed_content_keeps_all_its_text_in_order(string xml, string expected) =>
        Run.AssertSame(expected, (await RunAsync(",'mixed_content':'text'", xml))["x"]!);

    [Theory]
    [InlineData(
        "",
        "<E><Data Name='User'>x</Data><Data Name='Host'>y</Data></E>",
        "{'E':{'Data':{'User':'x','Host':'y'}}}"
    )]
    [InlineData(
        "",
        "<E><D Name='a'>1</D><D Name='a'>2</D><D>3</D><D Name='b'/></E>",
        "{'E':{'D':{'a':['1','2'],'#unnamed':'3','b':null}}}"
    )]
    [InlineData(
        "",
        "<E Name='r'><p Name='a' value='1'/><q>2</q></E>",
        "{'E':{'Name':'r','p':{'a':{'value':'1'}},'q':'2'}}"
    )]
    [InlineData(",'to_lower':true,'force_array':true", "<E><D Name='User'>X</D></E>", "{'e':{'d':{'user':['X']}}}")]
    [InlineData(",'remove_empty_values':true", "<E><D Name='a'/><q>2</q></E>", "{'E':{'q':'2'}}")]
    public async Task An_attribute_can_be_the_key_of_its_element(string options, string xml, string expected) =>
        Run.AssertSame(expected, (await RunAsync($",'key_attribute':'Name'{options}", xml))["x"]!);

    [Fact]
    public async Task The_entities_of_html_are_read_but_not_in_cdata() =>
        Run.AssertSame(
            "{'x':{'a':{'k':'é','#text':'1\u00A0€ & <𝔄 &nbsp;'}}}",
            await RunAsync(
                ",'html_entities':true",
                "<a k='&eacute;'>1&nbsp;&euro; &amp; &LT;&Afr; <![CDATA[&nbsp;]]></a>"
            )
        );

    private static Task<MapValue> RunAsync(string options, Value xml) =>
        Run.StepsAsync($"{{'xml':{{'field':'x'{options}}}}}", new MapValue { ["x"] = xml });

    private static async Task AssertFailsAsync(string reason, Task run) =>
        Assert.Contains(
            reason,
            (await Assert.ThrowsAsync<IngestException>(() => run)).Message,
            StringComparison.Ordinal
        );

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
