using System.IO.Compression;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

public sealed class WriteTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task A_pdf_is_found_by_its_text()
    {
        await StoreAsync("""{"attachment":{"field":"data","remove_binary":true}}""");

        (
            await Proxy.PutAsync(
                $"/{Name}/_doc/1?pipeline={Name}&refresh=true",
                WithFile(Samples.Pdf("The lighthouse needs paint"))
            )
        ).Expect(201);

        var hit = (await Proxy.GetAsync($"/{Name}/_search?q=attachment.content:lighthouse"))["hits.hits.0._source"]!;
        Assert.Equal("The lighthouse needs paint", (string?)hit["attachment"]!["content"]);
        Assert.Equal("application/pdf", (string?)hit["attachment"]!["content_type"]);
        Assert.Null(hit["data"]);
    }

    [Fact]
    public async Task An_xml_record_is_found_by_a_field()
    {
        await StoreAsync("""{"xml":{"field":"record","xpath":{"count(//line)":"lines"}}}""");

        await Proxy.PostAsync(
            $"/{Name}/_doc?pipeline={Name}&refresh=true",
            """{"record":"<order no='8'><line>rope</line><line>tar</line></order>"}"""
        );

        var found = await Proxy.GetAsync($"/{Name}/_search?q=record.order.line:tar");
        Answer.AssertJson(
            """{"record":{"order":{"no":"8","line":["rope","tar"]}},"lines":2}""",
            found["hits.hits.0._source"]
        );
    }

    [Fact]
    public async Task The_tail_runs_in_the_cluster_on_the_extracted_text()
    {
        await StoreAsync(Extract + """,{"script":{"source":"ctx.size = ctx.attachment.content.length()"}}""");

        (await WriteAsync(WithFile("twelve chars"))).Expect(201);

        await AssertStoredAsync("""{"attachment":{"content":"twelve chars"},"size":12}""");
    }

    [Fact]
    public async Task A_locked_pdf_fails_its_own_bulk_item_and_no_other()
    {
        await StoreAsync(Extract);

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", "a"),
            WithFile("first"),
            Action("index", "b"),
            WithFile(Samples.LockedPdf),
            Action("delete", "x"),
            Action("create", "c"),
            """{"data":""",
            Action("create", "d"),
            WithFile("last")
        );

        Assert.Equal([("a", 201), ("b", 400), ("x", 404), ("c", 400), ("d", 201)], answer.Statuses);
        Assert.Equal("true", answer.Text("errors"));
        Assert.Equal("Error parsing document in field [data]", answer.Text("items.1.index.error.reason"));
        Assert.Equal("encrypted_document_exception", answer.Text("items.1.index.error.caused_by.type"));
        Assert.Equal("parse_exception", answer.Text("items.3.create.error.type"));
        await AssertStoredAsync("""{"attachment":{"content":"last"}}""", "d");
        await AssertAbsentAsync("b");
    }

    [Fact]
    public async Task Items_are_written_in_their_order_however_long_each_takes()
    {
        await StoreAsync(Extract);
        var lines = Enumerable
            .Range(0, 300)
            .SelectMany(n =>
                new[] { Action("index", n % 3), WithFile(n % 7 == 0 ? new string('x', 50_000) : $"turn {n}") }
            );

        var answer = await Proxy.BulkAsync($"/{Name}/_bulk?pipeline={Name}", lines);

        Assert.Equal(
            Enumerable.Range(0, 300).Select(n => ($"{n % 3}", (n / 3) + 1)),
            answer.Items.Select(item => ((string)item["_id"]!, (int)item["_version"]!))
        );
        await AssertStoredAsync("""{"attachment":{"content":"turn 299"}}""", "2");
    }

    [Fact]
    public async Task A_bulk_with_a_broken_action_line_writes_nothing_even_if_that_item_would_have_failed_anyway()
    {
        await StoreAsync(Extract);

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile("fine"),
            Action("index", 2, "\"shade\":1"),
            "{}"
        );

        answer.ExpectError(400, "illegal_argument_exception", "unknown parameter [shade]");
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task Filter_path_applies_to_items_that_failed_in_the_proxy()
    {
        await StoreAsync(Extract);

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}&filter_path=errors,items.*.status",
            Action("index", 1),
            "{}",
            Action("create", 2),
            WithFile("fine")
        );

        Assert.Equal("""{"errors":true,"items":[{"index":{"status":400}},{"create":{"status":201}}]}""", answer.Body);
    }

    [Fact]
    public async Task Create_refuses_an_id_that_exists()
    {
        await StoreAsync(Extract);

        (await Proxy.PutAsync($"/{Name}/_create/1?pipeline={Name}", WithFile("first"))).Expect(201);
        (await Proxy.PutAsync($"/{Name}/_create/1?pipeline={Name}", WithFile("second"))).Expect(409);

        await AssertStoredAsync("""{"attachment":{"content":"first"}}""");
    }

    [Fact]
    public async Task A_head_can_choose_the_index_the_id_and_the_routing()
    {
        await StoreAsync(
            """
            {"set":{"field":"_index","value":"{{_index}}-moved"}},{"set":{"field":"_id","value":"{{{path}}}"}},
            {"set":{"field":"_routing","value":"r&1"}},
            """ + Extract
        );

        (await Proxy.PostAsync($"/{Name}/_doc?pipeline={Name}", WithFile("one", "\"path\":\"../a?b#c\""))).Expect(201);
        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            """{"index":{}}""",
            WithFile("two", "\"path\":\"\\\"x\\\"\"")
        );

        Assert.Equal([("\"x\"", 201)], bulk.Statuses);
        foreach (var id in new[] { "..%2Fa%3Fb%23c", "%22x%22" })
        {
            Assert.Equal(
                "r&1",
                (await Engine.GetAsync($"/{Name}-moved/_doc/{id}?routing=r%261")).Expect(200).Text("_routing")
            );
        }
    }

    [Fact]
    public async Task A_steps_handler_is_told_what_failed_and_the_pipeline_goes_on()
    {
        await StoreAsync(
            """
            {"xml":{"field":"a","tag":"first","on_failure":[{"set":{"field":"why","value":
              "{{_ingest.on_failure_processor_type}} {{_ingest.on_failure_processor_tag}}: {{_ingest.on_failure_message}}"}}]}},
            {"attachment":{"field":"b","ignore_failure":true}},
            {"uppercase":{"field":"c"}}
            """
        );

        (await WriteAsync("""{"a":1,"b":"?","c":"on"}""")).Expect(201);

        await AssertStoredAsync(
            """
            {"a":1,"b":"?","c":"ON","why":"xml first: field [a] of type [java.lang.Integer] cannot be cast to [java.lang.String]"}
            """
        );
    }

    [Fact]
    public async Task The_pipelines_handler_takes_over_from_the_head_and_from_the_tail()
    {
        await StoreAsync(
            Extract + """,{"uppercase":{"field":"name"}}""",
            """{"set":{"field":"at","value":"{{_ingest.on_failure_processor_type}}"}}"""
        );

        (await WriteAsync("""{"data":"?","name":"skipped"}""", "head")).Expect(201);
        (await WriteAsync(WithFile("text"), "tail")).Expect(201);

        await AssertStoredAsync("""{"data":"?","name":"skipped","at":"attachment"}""", "head");
        await AssertStoredAsync("""{"attachment":{"content":"text"},"at":"uppercase"}""", "tail");
    }

    [Fact]
    public async Task A_large_compressed_bulk_goes_through_the_spool_whole()
    {
        await StoreAsync(
            """{"attachment":{"field":"data","properties":["content_length"],"indexed_chars":-1,"remove_binary":true}}"""
        );
        var compressed = Gzip(
            $"{Action("index", 1)}\r\n{WithFile(string.Concat(Enumerable.Repeat("many words ", 1_000_000)))}\r\n"
        );

        var answer = await Proxy.SendAsync(HttpMethod.Post, $"/{Name}/_bulk?pipeline={Name}", compressed);

        Assert.Equal([("1", 201)], answer.Statuses);
        await AssertStoredAsync("""{"attachment":{"content_length":11000001}}""");
    }

    [Fact]
    public async Task A_compressed_body_that_is_cut_off_writes_nothing()
    {
        await StoreAsync(Extract);

        var answer = await Proxy.SendAsync(
            HttpMethod.Post,
            $"/{Name}/_bulk?pipeline={Name}",
            Gzip($"{Action("index", 1)}\n{WithFile("a")}\n", lose: 6)
        );

        answer.ExpectError(400, "parse_exception", "cut off");
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task A_body_past_the_limit_is_refused_with_the_name_of_the_setting()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Requests:MaxBodyBytes=1000");

        var answer = await proxy.Api.SendAsync(
            HttpMethod.Put,
            $"/{Name}/_doc/1",
            Gzip(WithFile(new string('a', 1000)))
        );

        answer.ExpectError(413, "content_too_long_exception", "Requests:MaxBodyBytes");
    }

    private static HttpContent Gzip(string body, int lose = 0)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, CompressionLevel.Fastest))
        {
            gzip.Write(Encoding.UTF8.GetBytes(body));
        }

        var content = Api.Content(compressed.ToArray()[..^lose]);
        content.Headers.ContentEncoding.Add("gzip");
        return content;
    }
}
