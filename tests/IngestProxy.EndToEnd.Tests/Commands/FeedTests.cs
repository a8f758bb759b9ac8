using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class FeedTests(TestBed bed) : FolderTest(bed)
{
    private const string Feed = "feed.xml";

    [Fact]
    public async Task A_second_run_updates_the_records_and_makes_no_duplicates()
    {
        // More than two bulks.
        string Items(string name) =>
            string.Concat(Enumerable.Range(1, 4100).Select(id => $"<item id='{id}'><name>{name}</name></item>"));
        AssertRun(
            0,
            $"4100 indexed in {Name}, 0 failed",
            await FeedAsync($"<feed>{Items("Tern")}</feed>", "--id", "@id")
        );
        AssertRun(
            0,
            $"4100 indexed in {Name}, 0 failed",
            await FeedAsync($"<feed>{Items("Gull")}</feed>", "--id", "/feed/item/@id")
        );

        Assert.Equal("4100", (await Engine.GetAsync($"/{Name}/_count")).Text("count"));
        await AssertStoredAsync("""{"item":{"id":"4100","name":"Gull"}}""", "4100");
    }

    [Fact]
    public async Task Without_an_id_a_record_is_known_by_its_text_whatever_the_packing_encoding_and_line_ends()
    {
        const string Xml = "<feed>\n<item>Möwe\n東京</item>\n<item>Tern</item></feed>";
        AssertRun(0, "2 indexed", await FeedAsync(Xml));

        await using (var packed = new GZipStream(File.Create(At(Feed)), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.Unicode.GetBytes($"\uFEFF{Xml.ReplaceLineEndings("\r\n")}"));
        }

        AssertRun(0, "2 indexed", await RunAsync("index", Feed, "--records", "/feed/item"));
        var stored = (await Engine.GetAsync($"/{Name}/_search"))["hits.hits"]!.AsArray();
        Assert.Equal(
            ["Möwe\n東京", "Tern"],
            stored.Select(hit => (string)hit!["_source"]!["item"]!).Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData(""" "force_content":true,"to_lower":true,"xpath":{"count(//Sail)":"rig.count","/item/@id":"key"} """)]
    [InlineData(""" "layout":"flat","exclude":[".*@area"] """)]
    [InlineData(""" "merge_cdata":true,"remove_empty_values":true """)]
    public async Task A_document_is_what_the_processor_makes_of_the_record(string options)
    {
        const string Record =
            "<item id='1'> <Sail area='12'>main</Sail><!--old--><Sail>jib &amp; <![CDATA[</item>]]></Sail><e/></item>";
        var step = $$"""{"field":"raw","target_field":"boat",{{options}}}""";
        Write("options.json", step);
        await StoreAsync($$$"""{"xml":{{{step}}}},{"remove":{"field":"raw"}}""");
        (await WriteAsync(new JsonObject { ["raw"] = Record }.ToJsonString(), "by-processor")).Expect(201);

        AssertRun(
            0,
            "1 indexed",
            await FeedAsync($"<feed xmlns='urn:f'>{Record}</feed>", "--id", "@id", "--xml-options", "options.json")
        );

        await AssertStoredAsync((await Engine.GetAsync($"/{Name}/_source/by-processor")).Body);
    }

    [Fact]
    public async Task Prefixes_that_are_declared_on_ancestors_apply_to_the_record()
    {
        const string Xml = """
            <feed xmlns="http://www.w3.org/2005/Atom" xmlns:dc="http://purl.org/dc/elements/1.1/">
              <item><id>urn:1</id><dc:id> b/7 </dc:id><dc:creator>Ann</dc:creator></item>
            </feed>
            """;
        const string Options = """
            {"store_xml":false,"namespaces":{"a":"http://www.w3.org/2005/Atom","d":"http://purl.org/dc/elements/1.1/"},
             "xpath":{"/a:item/d:creator":"author"}}
            """;

        AssertRun(1, "--id finds 2 values", await FeedAsync(Xml, "--id", "id"));
        AssertRun(
            0,
            "1 indexed",
            await FeedAsync(Xml, "--id", "dc:id", "--xml-options", """{"remove_namespaces":true}""")
        );
        AssertRun(0, "1 indexed", await FeedAsync(Xml, "--id", "a:id", "--xml-options", Options));

        await AssertStoredAsync("""{"item":{"id":["urn:1","b/7"],"creator":"Ann"}}""", "b%2F7");
        await AssertStoredAsync("""{"author":"Ann"}""", "urn:1");
    }

    [Fact]
    public async Task Each_bad_record_is_reported_with_its_line_and_the_others_are_indexed()
    {
        (await Engine.PutAsync($"/{Name}", """{"mappings":{"properties":{"item.size":{"type":"long"}}}}""")).Expect(
            200
        );
        await using var relay = await RelayAsync();
        relay.Refuse(request =>
            request.Has("_bulk") && Unpacked(request).Contains("bulky", StringComparison.Ordinal) ? 413 : null
        );

        var run = await FeedAsync(
            $"""
            <feed>
              <item id="1"><size>1</size></item>
              <item><size>2</size></item>
              <item id="{new string('é', 257)}"/>
              <item id="1"><size>4</size></item>
              <item id="5"><size>large</size></item>
              <item id="6">
                <b>unclosed
              </item>
              <item id="7">{new string('x', 1000)}</item>
              <item id="8">bulky</item>
              <item id="9"><size>9</size></item>
            </feed>
            """,
            "--id",
            "@id",
            "--Pipelines:MaxXmlChars=1000"
        );

        AssertRun(1, $"2 indexed in {Name}, 7 failed", run);
        string[] lines =
        [
            @"3 \(record 2\): It has no id",
            @"4 \(record 3\): .*512 bytes",
            @"5 \(record 4\): Its id ""1"" is that of record 1, at line 2",
            @"6 \(record 5\): The cluster refused it: .*item\.size",
            @"7 \(record 6\): It is malformed\. .*'b'.* line 8 .*Line 9",
            @"10 \(record 7\): .*Pipelines:MaxXmlChars",
            @"11 \(record 8\): .*413",
        ];
        Assert.All(lines, line => Assert.Matches($"failed: line {line}", run.Output));
        await AssertStoredAsync("""{"item":{"id":"1","size":"1"}}""");
        await AssertStoredAsync("""{"item":{"id":"9","size":"9"}}""", "9");
    }

    [Fact]
    public async Task A_feed_that_breaks_off_keeps_the_records_before_it_even_when_the_cluster_is_busy_at_first()
    {
        await using var relay = await RelayAsync();
        var bulks = 0;
        relay.Refuse(request => request.Has("_bulk") && ++bulks == 1 ? 429 : null);

        var run = await FeedAsync("<feed>\n<item id='1'>Tern</item>\n<item id='2'>\nGu", "--id", "@id");

        AssertRun(1, "cannot be read beyond line 3. The <item> that starts there has no end.", run);
        AssertRun(1, $"1 indexed in {Name}, 0 failed", run);
        await AssertStoredAsync("""{"item":{"id":"1","#text":"Tern"}}""");
    }

    [Theory]
    [InlineData("nested", """{"item":{"id":"1","#text":"Tern"}}""", "1 indexed", "undeclared entity 'file'")]
    [InlineData("flat", """{"item@id":"1","item#text":"Tern"}""", "2 indexed", "MaxCharactersFromEntities")]
    public async Task Nothing_that_a_doctype_names_is_opened_and_no_bomb_expands(
        string layout,
        string first,
        string count,
        string reason
    )
    {
        await using var listener = await Relay.StartAsync(Engine);
        listener.Refuse(_ => 404);
        Write("private.txt", "seaweed");
        var bomb = string.Concat(
            Enumerable
                .Range(1, 9)
                .Select(n => $"<!ENTITY b{n} '{string.Concat(Enumerable.Repeat($"&b{n - 1};", 10))}'>")
        );
        var xml = $"""
            <!DOCTYPE feed SYSTEM "{listener.Url}feed.dtd" [
              <!ENTITY file SYSTEM "{new Uri(At("private.txt"))}"> <!ENTITY web SYSTEM "{listener.Url}text">
              <!ENTITY b0 "boom"> {bomb} <!ENTITY % more SYSTEM "{listener.Url}more.dtd"> %more;
            ]>
            <feed><item id="1">Tern</item><item id="2">[&file;&web;]</item><item id="3">&b9;</item>
            &web;</feed>
            """;

        var run = await FeedAsync(xml, "--id", "@id", "--xml-options", $$"""{"layout":"{{layout}}"}""");

        AssertRun(1, count, run);
        AssertRun(1, reason, run);
        AssertRun(1, "line 6 (record 4): The entity &web; may stand for records", run);
        await AssertStoredAsync(first);
        Assert.DoesNotMatch("seaweed|boom", (await Engine.GetAsync($"/{Name}/_search")).Body);
        Assert.Empty(listener.Seen);
    }

    [Fact]
    public async Task The_processor_passes_over_a_doctype_on_request_and_opens_nothing()
    {
        await using var listener = await Relay.StartAsync(Engine);
        listener.Refuse(_ => 404);
        await StoreAsync("""{"xml":{"field":"raw","ignore_doctype":true}}""");
        string Source(string text) =>
            $$"""{"raw":"<!DOCTYPE a SYSTEM '{{listener.Url}}a.dtd' [<!ENTITY e SYSTEM '{{listener.Url}}e'>]><a>{{text}}</a>"}""";

        (await WriteAsync(Source("Tern"))).Expect(201);
        (await WriteAsync(Source("&e;"), "2")).ExpectError(400, "illegal_argument_exception", "contains invalid XML");

        await AssertStoredAsync("""{"raw":{"a":"Tern"}}""");
        Assert.Empty(listener.Seen);
    }

    [Fact]
    public async Task A_dry_run_prints_the_bulk_from_a_pipe_and_sends_nothing()
    {
        await using var relay = await RelayAsync();
        const string Script = """echo '<feed><item id="1">Tern</item></feed>' | "$0" "$@" 2>/dev/null""";
        var command = Command("index", "-", "--records", "//item", "--id", "@id", "--dry-run");

        var run = await ProxyProcess.RunAsync(
            new ProcessStartInfo("sh", ["-c", Script, command.FileName, .. command.ArgumentList])
        );

        Assert.Equal((0, """{"index":{"_id":"1"}}""" + "\n" + """{"item":{"id":"1","#text":"Tern"}}"""), run);
        Assert.Empty(relay.Seen);
    }

    [Fact]
    public async Task A_path_that_fits_nothing_names_those_that_repeat_and_creates_no_index()
    {
        var run = await FeedAsync("<rss><channel><title>News</title><item>a</item><item>b</item></channel></rss>");

        AssertRun(1, "No element is at /feed/item. The feed has /rss/channel/item (2), ", run);
        (await Engine.GetAsync($"/{Name}")).Expect(404);
    }

    [Fact]
    public async Task The_index_of_a_folder_takes_no_records()
    {
        (await Engine.PutAsync($"/{Name}", """{"mappings":{"_meta":{"ingest_proxy_format":1}}}""")).Expect(200);

        AssertRun(1, "holds the files of a folder", await FeedAsync("<feed><item id='1'/></feed>", "--id", "@id"));

        await AssertAbsentAsync();
    }

    [Theory]
    [InlineData("--watch is for a folder", Feed, "--records", "/a", "--watch")]
    [InlineData("--id is for an XML feed", ".", "--id", "@id")]
    [InlineData("give --records", Feed)]
    [InlineData("has no feed", ".", "--records", "/a", "--include", "*.rss")]
    [InlineData("--records must be a path", Feed, "--records", "/a/b[1]")]
    [InlineData("--id: Invalid XPath", Feed, "--records", "/a", "--id", "@@")]
    [InlineData("[to_lowr]", Feed, "--records", "/a", "--xml-options", """{"to_lowr":true}""")]
    [InlineData("[_id] is not a field", Feed, "--records", "/a", "--xml-options", """{"xpath":{"//@id":"_id"}}""")]
    public async Task An_option_that_does_not_fit_is_named(string complaint, params string[] arguments)
    {
        Write(Feed, "<a/>");

        AssertRun(2, complaint, await RunAsync("index", arguments));
    }

    private static string Unpacked(SeenRequest request)
    {
        using var body = new StreamReader(new GZipStream(new MemoryStream(request.Bytes), CompressionMode.Decompress));
        return body.ReadToEnd();
    }

    private Task<(int Status, string Output)> FeedAsync(string xml, params string[] options)
    {
        Write(Feed, xml);
        return RunAsync("index", [Feed, "--records", "/feed/item", .. options]);
    }
}
