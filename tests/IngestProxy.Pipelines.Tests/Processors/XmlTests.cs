using IngestProxy.Pipelines.Processors.Xml;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

public sealed class XmlTests
{
    private const string Flat = ",'layout':'flat'";

    [Theory]
    [InlineData("", "<a k='1'><k>2</k><b> x </b><k>3</k><e> </e></a>", "{'a':{'k':['1','2','3'],'b':'x'}}")]
    [InlineData("", "<p>Go <b>up</b><!-- c --><![CDATA[ <now>]]></p>", "{'p':{'b':'up','#text':'Go  <now>'}}")]
    [InlineData("", "<p>\n <i/> <i/>Go<i/> <i/>\t<![CDATA[on]]> <i/>\n</p>", "{'p':'Go \\ton'}")]
    [InlineData(
        "",
        "\uFEFF <?xml version='1.1' encoding='EBCDIC'?><a:b:c q:x='é&#10;\r\n.'/>",
        "{'a:b:c':{'q:x':'é\\n .'}}"
    )]
    [InlineData("", "<a><b>\u00A0</b><c>\u3000</c></a>", "{'a':{'b':'\u00A0'}}")]
    [InlineData(
        ",'to_lowercase':true,'force_content':true",
        "<A><É>V</É><é>w</é></A>",
        "{'a':{'é':[{'#text':'V'},{'#text':'w'}]}}"
    )]
    [InlineData(",'force_array':true", "<a k='1'><b>x</b><e/></a>", "{'a':{'k':'1','b':['x'],'e':[null]}}")]
    [InlineData(",'force_array':true", "<a/>", "{'a':[null]}")]
    [InlineData(",'force_array':true,'remove_empty_values':true", "<a k=' '><b>x</b><e/></a>", "{'a':{'b':['x']}}")]
    [InlineData(
        ",'remove_namespaces':true",
        "<s:a xmlns:s='u' xmlns='v' xml:lang='en' s:lang='fr'/>",
        "{'a':{'lang':['en','fr']}}"
    )]
    [InlineData(
        ",'ignore_doctype':true",
        "<!DOCTYPE a [<!-- ]>' --><!ATTLIST a d CDATA ']>'>]><a p:q='2'/>",
        "{'a':{'p:q':'2'}}"
    )]
    [InlineData(
        ",'ignore_doctype':true,'remove_namespaces':true",
        "<!DOCTYPE a PUBLIC 'a' 'a.dtd'><p:a xmlns:p='u'>x</p:a>",
        "{'a':'x'}"
    )]
    [InlineData(
        Flat,
        "<a n=''><b>1</b><b>2</b><b2>3</b2><c/></a><!--z-->",
        "{'a@n':'','a-b#text':'1','a-b2#text':['2','3'],'#document#comment':'z'}"
    )]
    [InlineData(
        Flat,
        "<a>\n<b>x<?p?> <![CDATA[]]>y</b> </a>",
        "{'a#text':' ','a-b#text':['x','y'],'a-b#cdata-section':''}"
    )]
    [InlineData(
        ",'merge_cdata':true,'include_comments':false",
        "<a>x<![CDATA[y]]>z<!--c-->w</a>",
        "{'a#text':['xyz','w']}"
    )]
    [InlineData(
        ",'path_separator':'.','attribute_separator':'_','node_separator':'='",
        "<a><b k='1'>x</b></a>",
        "{'a':{'b_k':'1','b=text':'x'}}"
    )]
    [InlineData(",'exclude':['a-b','(?i).*@K']", "<a><b k='1'>x</b></a>", "{'a-b#text':'x'}")]
    [InlineData(
        Flat,
        "<!DOCTYPE a [<!ENTITY e 'v'><!ATTLIST a d CDATA '1'>]><a p:q='2'>x&e;y</a>",
        "{'a@d':'1','a@p:q':'2','a#text':'xvy'}"
    )]
    public async Task Xml_becomes_json(string options, string xml, string expected) =>
        Run.AssertSame(expected, (await ParseAsync($",'target_field':'out'{options}", xml))["out"]!);

    [Fact]
    public void The_id_of_a_record_sees_the_white_space_between_its_elements()
    {
        var records = new RecordProcessor(new MapValue(), new PipelineOptions());
        var id = new RecordId("key", null, TimeSpan.FromHours(1));

        var (_, ids) = records.Run("<r><key><a>1</a> <a>2</a></key></r>", new Dictionary<string, string>(), id);

        Assert.Equal(["1 2"], ids);
    }

    [Theory]
    [InlineData("'xpath':{'//b':'t','//@k':'t','//none':'u'}", "{'t':['1','x y',' z']}")]
    [InlineData(
        "'xpath':{'count(//b)':'n.all','1 div 4':'n.part','1 div 0':'n.none','boolean(//c)':'n.c'}",
        "{'n':{'all':3,'part':0.25,'c':false}}"
    )]
    [InlineData("'xpath':{'//b[1]/text()':'t','name(/*)':'n','count(/*/@*)':'a'}", "{'t':'x y','n':'a','a':1}")]
    [InlineData(
        "'xpath':{'/e:a/e:b':'t','//b[last()]/preceding-sibling::*':'p'},'namespaces':{'e':'u'}",
        "{'t':' z','p':['x y',' z']}"
    )]
    public async Task XPath_results_go_to_their_targets(string options, string expected)
    {
        var result = await ParseAsync(
            $",'store_xml':false,{options}",
            "<s:a xmlns:s='u' k='1'><b>x<!--c--> <![CDATA[y]]></b><s:b> z</s:b><b> </b></s:a>"
        );

        result.Remove("xml");
        Run.AssertSame(expected, result);
    }

    [Theory]
    [InlineData("", "<a>&nbsp;</a>")]
    [InlineData("", "<a/><b/>")]
    [InlineData("", "<a>&#0;</a>")]
    [InlineData("", "<a k='1' k='2'/>")]
    [InlineData("", "<!DOCTYPE a><a/>")]
    [InlineData(",'remove_namespaces':true", "<!DOCTYPE a><a/>")]
    [InlineData(",'ignore_doctype':true", "<!DOCTYPE a [<!ENTITY e 'v'>]><a>&e;</a>")]
    [InlineData(",'ignore_doctype':true", "<!DOCTYPE a [<!ENTITY e 'v'>]><a k='&e;'/>")]
    [InlineData(",'remove_namespaces':true", "<p:a/>")]
    [InlineData(Flat, "<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>")]
    public async Task Invalid_xml_is_an_error_with_the_parsers_message_as_its_cause(string options, string xml)
    {
        var error = await Assert.ThrowsAsync<IngestException>(() => ParseAsync(options, xml));

        Assert.Equal(
            ("field [xml] contains invalid XML", "xml_parse_exception"),
            (error.Message, error.ToError().Find("caused_by", "type")?.AsText())
        );
    }

    [Fact]
    public async Task Depth_is_limited_to_256_levels_and_siblings_are_not_limited()
    {
        static string Nested(int levels) =>
            string.Concat(Enumerable.Repeat("<a>", levels)) + "x" + string.Concat(Enumerable.Repeat("</a>", levels));
        var wide = await ParseAsync(
            ",'xpath':{'count(//b/text() | //b)':'n'}",
            $"<a>{string.Concat(Enumerable.Repeat("<b>x</b>", 50_000))}</a>"
        );

        Assert.Equal((50_000, "100000"), (((ListValue)wide.Find("xml", "a", "b")!).Count, wide["n"]?.ToString()));
        Assert.Equal("x", (await ParseAsync("", Nested(256))).Find(["xml", .. Enumerable.Repeat("a", 256)])?.AsText());
        await Assert.ThrowsAsync<IngestException>(() => ParseAsync("", Nested(257)));
    }

    [Fact]
    public async Task An_external_entity_is_never_opened()
    {
        var file = Path.GetTempFileName();
        await File.WriteAllTextAsync(file, "private");
        var result = await ParseAsync(
            Flat,
            $"<!DOCTYPE a SYSTEM '{new Uri(file)}' [<!ENTITY e SYSTEM '{new Uri(file)}'>]><a>[&e;]</a>"
        );
        File.Delete(file);

        Assert.Equal("[]", result["a#text"]?.AsText());
    }

    [Theory]
    [InlineData(",'xpath':{'count(//b[count(//b[count(//b[count(//b)])])])':'n'}", 5000, "Pipelines:ExpressionTimeout")]
    [InlineData(",'exclude':['(.*)*(.*)*(\\\\1|\\\\2)!']", 5000, "Pipelines:ExpressionTimeout")]
    [InlineData("", 100, "Pipelines:MaxXmlChars")]
    public async Task Work_past_a_limit_is_refused_with_the_name_of_the_setting(
        string options,
        int maxChars,
        string setting
    )
    {
        var limits = new PipelineOptions { ExpressionTimeout = TimeSpan.FromMilliseconds(20), MaxXmlChars = maxChars };
        var xml = $"<a {new string('k', 200)}='1'>{string.Concat(Enumerable.Repeat("<b/>", 1000))}</a>";

        Assert.Contains(
            setting,
            (await Assert.ThrowsAsync<IngestException>(() => ParseAsync(options, xml, limits))).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("'exclude':[],'to_lower':true", "[to_lower] is not supported with layout [flat]")]
    [InlineData("'layout':'flat','ignore_doctype':true", "[ignore_doctype] is not supported with layout [flat]")]
    [InlineData("'node_separator':''", "[node_separator] must not be empty")]
    [InlineData("'exclude':[1]", "[exclude] invalid regular expression [1]")]
    [InlineData("'store_xml':'no'", "[store_xml] property isn't a boolean, but of type [java.lang.String]")]
    [InlineData("'xpath':{'//a[$v]':'t'}", "Invalid XPath expression [//a[$v]]")]
    [InlineData("'xpath':{'lower-case(/a)':'t'}", "Invalid XPath expression [lower-case(/a)]")]
    [InlineData("'xpath':{'/a[q:b]':'t'},'namespaces':{'p':'u'}", "Invalid XPath expression [/a[q:b]]")]
    [InlineData(
        "'xpath':{'/p:a':'t'},'namespaces':{}",
        "Invalid XPath expression [/p:a]: contains namespace prefixes but no namespace configuration provided"
    )]
    public void Wrong_options_are_refused_when_the_step_is_made(string options, string reason) =>
        Assert.Equal(
            reason,
            Assert.Throws<IngestException>(() => Run.Compile($"{{'xml':{{'field':'xml',{options}}}}}")).Message
        );

    [Fact]
    public Task Null_options_of_the_other_layout_and_blank_input_do_nothing() =>
        Run.AssertAsync(
            "{'xml':{'field':'a','exclude':null,'layout':null}},{'xml':{'field':'b','layout':'flat','xpath':null}}",
            "{'a':' ','b':null}",
            "{'a':' ','b':null}"
        );

    private static Task<MapValue> ParseAsync(string options, string xml, PipelineOptions? limits = null) =>
        Run.StepsAsync($"{{'xml':{{'field':'xml'{options}}}}}", new MapValue { ["xml"] = xml }, limits);
}
