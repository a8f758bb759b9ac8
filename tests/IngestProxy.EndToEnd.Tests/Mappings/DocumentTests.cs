using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Mappings;

public sealed class DocumentTests(TestBed bed) : MappingTest(bed)
{
    private const string French =
        "Le gardien du phare monte chaque soir les marches pour allumer la lampe, et il regarde la mer.";

    private static readonly string Locked = $"\"{Convert.ToBase64String(Samples.LockedPdf)}\"";

    [Fact]
    public async Task A_file_becomes_its_sub_fields()
    {
        const string Page = """
            <html><head><title>Tides</title><meta name="author" content="Ann"><meta name="keywords" content="sea"></head><p>Ebb</p></html>
            """;
        await CreateAsync();

        (await IndexAsync($$"""{"cv":{{File(Page)}}}""")).Expect(201);

        Answer.AssertJson(
            $$"""
            {"_content":{"base64":{{File(Page)}}},"content":"Ebb","title":"Tides","author":"Ann","keywords":"sea",
             "content_type":"text/html; charset=ISO-8859-1","content_length":{{Page.Length}}}
            """,
            (await SourceAsync())["cv"]
        );
    }

    [Fact]
    public async Task Highlighting_stored_fields_copies_and_multi_fields_work()
    {
        await CreateAsync(
            """
            {"properties":{"all":{"type":"text"},"cv":{"type":"attachment","fields":{
              "content":{"analyzer":"english","term_vector":"with_positions_offsets","store":"yes","copy_to":"all"},
              "name":{"fields":{"raw":{"type":"string","index":"not_analyzed"}}},"content_type":{"store":true}}}}}
            """
        );
        var pdf = Convert.ToBase64String(Samples.Pdf("She was running"));

        (await IndexAsync($$"""{"cv":{"_content":"{{pdf}}","_name":"My CV.pdf"} }""")).Expect(201);

        var hit = (
            await SearchAsync(
                """
                {"stored_fields":["cv.content_type"],"highlight":{"fields":{"cv.content":{"type":"fvh"}}},
                 "query":{"bool":{"must":[{"match":{"cv.content":"runs"}},{"term":{"cv.name.raw":"My CV.pdf"}},{"match":{"all":"she"}}]}}}
                """
            )
        )["hits.hits.0"]!;
        Answer.AssertJson("""{"cv.content":["She was <em>running</em>"]}""", hit["highlight"]);
        Answer.AssertJson("""{"cv.content_type":["application/pdf"]}""", hit["fields"]);
    }

    [Theory]
    [InlineData("""{"a":{"cv":FILE}}""")]
    [InlineData("""{"a.cv":FILE}""")]
    [InlineData("""{"a":{"cv._content":FILE}}""")]
    [InlineData("""{"a":[{"cv":null},{"cv":[null,{"_content":FILE}]}]}""")]
    [InlineData("""{"a":{"cv":{"_content":{"base64":FILE}}}}""")]
    public async Task A_file_is_found_however_its_place_is_spelled(string source)
    {
        await CreateAsync($$"""{"properties":{"a":{{Cv}} } }""");

        (await IndexAsync(source.Replace("FILE", File("hello"), StringComparison.Ordinal))).Expect(201);

        Assert.Equal(["1"], await FindAsync("a.cv.content", "hello"));
    }

    [Fact]
    public async Task Files_in_nested_objects_stay_with_their_object()
    {
        await CreateAsync("""{"properties":{"parts":{"type":"nested","properties":{"cv":{"type":"attachment"}}}}}""");

        (
            await IndexAsync($$"""{"parts":[{"cv":{{File("red")}}},{"cv":[{{File("green")}},{{File("blue")}}]}]}""")
        ).Expect(201);

        var found = await SearchAsync(
            """{"query":{"nested":{"path":"parts","inner_hits":{},"query":{"match":{"parts.cv.content":"blue"}}}}}"""
        );
        Assert.Equal("1", found.Text("hits.hits.0.inner_hits.parts.hits.hits.0._nested.offset"));
    }

    [Theory]
    [InlineData("{}", "", "language", null)]
    [InlineData("{}", ""","_detect_language":true""", "language", "fr")]
    [InlineData("""{"index.mapping.attachment.detect_language":true}""", "", "language", "fr")]
    [InlineData(
        """{"index.mapping.attachment.detect_language":true}""",
        ""","_detect_language":false""",
        "language",
        null
    )]
    [InlineData("""{"index.mapping.attachment.detect_language":true}""", ""","_language":"oc" """, "language", "oc")]
    [InlineData("""{"index":{"mapping.attachment":{"indexed_chars":2}}}""", "", "content", "Le")]
    [InlineData(
        """{"index":{"mapping.attachment":{"indexed_chars":2}}}""",
        ""","_indexed_chars":-1""",
        "content",
        French
    )]
    [InlineData("{}", ""","_indexed_chars":2""", "content_length", "94")]
    [InlineData("{}", ""","_content_type":"text/x-letter" """, "content_type", "text/x-letter")]
    [InlineData("{}", ""","_name":"a.csv" """, "content_type", "text/csv; charset=ISO-8859-1")]
    public async Task The_keys_of_a_document_override_the_settings(
        string settings,
        string keys,
        string subField,
        string? expected
    )
    {
        await CreateAsync(settings: settings);

        (await IndexAsync($$"""{"cv":{"_content":{{File(French)}}{{keys}} } }""")).Expect(201);

        Assert.Equal(expected, (await SourceAsync()).Text($"cv.{subField}"));
    }

    [Theory]
    [InlineData("""{"_name":"a.pdf"}""", "No content is provided.")]
    [InlineData("7", "must be base64")]
    [InlineData("\"not * base64\"", "must be base64")]
    [InlineData("""{"_content":"aGk=","_indexed_chars":"all"}""", "[_indexed_chars] of field [cv] must be an integer")]
    public async Task A_wrong_value_is_refused_with_its_cause(string value, string reason)
    {
        await CreateAsync();

        (await IndexAsync($$"""{"cv":{{value}} }""")).ExpectError(400, "mapper_parsing_exception", reason);

        await AssertAbsentAsync();
    }

    [Fact]
    public async Task An_unreadable_file_is_indexed_without_its_text_and_with_a_warning()
    {
        await CreateAsync();

        var answer = await IndexAsync($$"""{"cv":{"_content":{{Locked}},"_name":"secret.pdf"} }""");

        Assert.Contains(
            "[cv] was indexed without its text",
            answer.Expect(201).Headers["Warning"],
            StringComparison.Ordinal
        );
        var source = await SourceAsync();
        Assert.Equal((null, "secret.pdf"), (source.Text("cv.content"), source.Text("cv.name")));
        Assert.Equal(Samples.LockedPdf.Length, (int)source["cv.content_length"]!);
    }

    [Theory]
    [InlineData("2020-12-25T00:00:00", true)]
    [InlineData("2020-13-45T00:00:00", false)]
    public async Task A_date_that_is_none_is_left_out(string date, bool isKept)
    {
        var flat = $"""
            <?xml version="1.0"?><office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0"
              xmlns:meta="urn:oasis:names:tc:opendocument:xmlns:meta:1.0" office:mimetype="application/vnd.oasis.opendocument.text">
              <office:meta><meta:creation-date>{date}</meta:creation-date></office:meta></office:document>
            """;
        await CreateAsync();

        (await IndexAsync($$"""{"cv":{{File(flat)}}}""")).Expect(201);

        Assert.Equal(isKept ? date : null, (await SourceAsync()).Text("cv.date"));
    }

    [Fact]
    public async Task Without_ignore_errors_an_unreadable_file_fails_alone()
    {
        await CreateAsync(settings: """{"index.mapping.attachment.ignore_errors":false}""");

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("index", 1),
            $$"""{"cv":{{Locked}}}""",
            Action("create", 2),
            $$"""{"cv":{{File("hello")}}}""",
            Action("update", 2),
            $$"""{"doc":{"cv":{{Locked}} } }"""
        );

        Assert.Equal([("1", 400), ("2", 201), ("2", 400)], answer.Statuses);
        Assert.Equal("encrypted_document_exception", answer.Text("items.2.update.error.caused_by.type"));
        Assert.Equal(["2"], await FindAsync("cv.content", "hello"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_update_leaves_nothing_of_the_earlier_file(bool inBulk)
    {
        await CreateAsync();
        (
            await IndexAsync(
                $$"""{"n":1,"cv":{"_content":{{File("<html><title>Old</title>old")}},"_name":"a.html"} }"""
            )
        ).Expect(201);

        foreach (var id in new[] { "1", "2" })
        {
            var update = $$"""{"doc":{"cv":{{File("new")}}},"upsert":{"cv":{{File("inserted")}} } }""";
            var answer = await (
                inBulk
                    ? Proxy.BulkAsync($"/{Name}/_bulk", Action("update", id), update)
                    : Proxy.PostAsync($"/{Name}/_update/{id}", update)
            );
            Assert.DoesNotContain("\"error\"", answer.Body, StringComparison.Ordinal);
        }

        var source = await SourceAsync();
        Assert.Equal(
            ("1", "new", null, null),
            (source.Text("n"), source.Text("cv.content"), source.Text("cv.title"), source.Text("cv._name"))
        );
        Assert.Equal("inserted", (await SourceAsync("2")).Text("cv.content"));
    }

    [Fact]
    public async Task A_stored_document_can_be_indexed_again_as_it_is()
    {
        await CreateAsync();
        (await IndexAsync($$"""{"cv":{"_content":{{File("one two")}},"_name":"a.txt","_indexed_chars":3} }""")).Expect(
            201
        );
        var stored = (await SourceAsync()).Body;

        (await IndexAsync(stored, "2")).Expect(201);
        (await IndexAsync(stored, "3", Engine)).Expect(201);

        await AssertStoredAsync(stored, "2");
        Assert.Equal(["1", "2", "3"], await FindAsync("cv.content", "one"));
    }

    [Theory]
    [InlineData("""{"xml":{"field":"x","target_field":"y"}},{"rename":{"field":"data","target_field":"cv"}}""")]
    [InlineData("""{"rename":{"field":"data","target_field":"cv"}},{"xml":{"field":"x","target_field":"y"}}""")]
    [InlineData("""{"rename":{"field":"data","target_field":"cv"}}""")]
    public async Task A_pipeline_may_put_the_file_in_the_field(string steps)
    {
        await CreateAsync();
        await StoreAsync(steps);
        var source = WithFile("hello", """ "x":"<a/>" """);

        (await WriteAsync(source)).Expect(201);
        Assert.Equal(
            [("2", 201)],
            (await Proxy.BulkAsync($"/{Name}/_bulk?pipeline={Name}", Action("index", 2), source)).Statuses
        );

        Assert.Equal(["1", "2"], await FindAsync("cv.content", "hello"));
    }

    [Theory]
    [InlineData("FILE")]
    [InlineData("[FILE]")]
    [InlineData("""{"_content":FILE}""")]
    [InlineData("""[{"_content":FILE,"content":"made up"}]""")]
    public async Task A_file_that_bypasses_the_proxy_is_refused(string value)
    {
        await CreateAsync();
        var source = $$"""{"cv":{{value.Replace("FILE", File("hello"), StringComparison.Ordinal)}} }""";

        (await IndexAsync(source, through: Engine)).Expect(400);
        (await Engine.PostAsync($"/{Name}/_update/1", $$"""{"doc":{{source}},"doc_as_upsert":true}""")).Expect(400);

        await AssertAbsentAsync();
    }

    [Theory]
    [InlineData("index", "FILE")]
    [InlineData("index", """{"_content":{"base64":FILE}}""")]
    [InlineData("bulk", """{"_content":FILE}""")]
    [InlineData("update", "FILE")]
    [InlineData("bulk update", "FILE")]
    public async Task A_proxy_that_has_not_seen_the_mapping_still_reads_the_file(string way, string value)
    {
        await using var other = await TestBed.StartProxyAsync(Engine.Url);
        (await other.Api.GetAsync("/")).Expect(200);
        (await IndexAsync("{}")).Expect(201);
        (await other.Api.PutAsync($"/{Name}/_mapping", Cv)).Expect(200);
        var source = $$"""{"cv":{{value.Replace("FILE", File("hello"), StringComparison.Ordinal)}} }""";

        var answer = await (
            way switch
            {
                "index" => IndexAsync(source),
                "bulk" => Proxy.BulkAsync($"/{Name}/_bulk", Action("index", 1), source),
                "update" => Proxy.PostAsync($"/{Name}/_update/1", $$"""{"doc":{{source}} }"""),
                _ => Proxy.BulkAsync($"/{Name}/_bulk", Action("update", 1), $$"""{"doc":{{source}} }"""),
            }
        );

        Assert.DoesNotContain("\"error\"", answer.Expect(200).Body, StringComparison.Ordinal);
        Assert.Equal("hello", (await SourceAsync()).Text("cv.content"));
    }

    [Fact]
    public async Task Text_in_an_ordinary_object_keeps_the_error_of_the_cluster()
    {
        await CreateAsync("""{"properties":{"cv":{"type":"attachment"},"o":{"type":"object"}}}""");

        var answer = await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("index", 1),
            """{"o":"x"}""",
            Action("index", 1),
            "{}"
        );

        Assert.Equal([("1", 400), ("1", 201)], answer.Statuses);
        Assert.Equal(
            (await IndexAsync("""{"o":"x"}""", through: Engine)).Body,
            (await IndexAsync("""{"o":"x"}""")).Body
        );
    }
}
