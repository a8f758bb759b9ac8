using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Mappings;

public sealed class DefinitionTests(TestBed bed) : MappingTest(bed)
{
    [Fact]
    public async Task A_change_for_the_write_index_only_leaves_the_other_indices_of_an_alias_alone()
    {
        (
            await Proxy.PutAsync(
                $"/{Name}-old",
                $$"""{"aliases":{"{{Name}}-all":{} },"mappings":{"_meta":{"age":"old"} } }"""
            )
        ).Expect(200);
        (await Proxy.PutAsync($"/{Name}-new", $$"""{"aliases":{"{{Name}}-all":{"is_write_index":true} } }""")).Expect(
            200
        );

        (
            await Proxy.PutAsync(
                $"/{Name}-all/_mapping?write_index_only=true",
                """{"properties":{"cv":{"type":"attachment"}}}"""
            )
        ).Expect(200);

        var mappings = await Proxy.GetAsync($"/{Name}-all/_mapping");
        Assert.Equal("attachment", mappings.Text($"{Name}-new.mappings.properties.cv.type"));
        Answer.AssertJson("""{"_meta":{"age":"old"}}""", mappings[$"{Name}-old.mappings"]);
    }

    [Fact]
    public async Task A_mapping_is_shown_as_it_was_written()
    {
        const string Mapping = """
            {"_meta":{"owner":"hr"},"properties":{"cv":{"type":"attachment","fields":{"title":{"store":true}}},
            "mail":{"type":"nested","properties":{"file":{"type":"attachment"}}}}}
            """;
        await CreateAsync(Mapping, """{"mapping":{"attachment":{"indexed_chars":7}}}""");

        Answer.AssertJson(Mapping, (await Proxy.GetAsync($"/{Name}/_mapping"))[$"{Name}.mappings"]);
        Assert.Equal(
            (await Proxy.GetAsync($"/{Name}/_mapping")).Body,
            (await Proxy.GetAsync($"/{Name}/_mappings")).Body
        );
        Assert.Equal(
            "7",
            (await Proxy.GetAsync($"/{Name}")).Text($"{Name}.settings.index.mapping.attachment.indexed_chars")
        );
        Assert.Equal(
            $$"""{"{{Name}}":{"mappings":{"properties":{"cv":{"type":"attachment"} } } } }""".Replace(
                " ",
                "",
                StringComparison.Ordinal
            ),
            (await Proxy.GetAsync($"/{Name}/_mapping?filter_path=*.mappings.properties.cv.type")).Body
        );
    }

    [Theory]
    [InlineData("/_mapping")]
    [InlineData("/_mapping?pretty")]
    [InlineData("/_mapping?format=yaml")]
    [InlineData("?filter_path=*.mappings")]
    public async Task An_index_without_attachments_is_shown_byte_for_byte(string rest)
    {
        await CreateAsync("""{"properties":{"a":{"type":"keyword"}}}""");

        Assert.Equal((await Engine.GetAsync($"/{Name}{rest}")).Body, (await Proxy.GetAsync($"/{Name}{rest}")).Body);
    }

    [Fact]
    public async Task Later_calls_keep_the_earlier_fields_and_the_keys_of_the_user()
    {
        await CreateAsync(
            """{"_meta":{"v":1},"properties":{"cv":{"type":"attachment"}}}""",
            """{"mapping.attachment.indexed_chars":3}"""
        );

        (await Proxy.PutAsync($"/{Name}/_mapping", """{"properties":{"letter":{"type":"attachment"}}}""")).Expect(200);
        Answer.AssertJson("""{"v":1}""", (await Proxy.GetAsync($"/{Name}/_mapping"))[$"{Name}.mappings._meta"]);
        (await Proxy.PutAsync($"/{Name}/_mapping", """{"_meta":{"v":2}}""")).Expect(200);
        (await Proxy.PutAsync($"/{Name}/_mapping", """{"properties":{"n":{"type":"long"}}}""")).Expect(200);
        (await IndexAsync($$"""{"cv":{{File("one two")}},"letter":{{File("six ten")}}}""")).Expect(201);

        Answer.AssertJson(
            """{"_meta":{"v":2},"properties":{"cv":{"type":"attachment"},"letter":{"type":"attachment"},"n":{"type":"long"}}}""",
            (await Proxy.GetAsync($"/{Name}/_mapping"))[$"{Name}.mappings"]
        );
        var source = await SourceAsync();
        Assert.Equal(("one", "six"), (source.Text("cv.content"), source.Text("letter.content")));
    }

    [Fact]
    public async Task One_call_on_several_indices_leaves_each_its_own_fields()
    {
        await CreateAsync(suffix: "-a");
        await CreateAsync("{}", suffix: "-b");

        (await Proxy.PutAsync($"/{Name}-*/_mapping", """{"properties":{"letter":{"type":"attachment"}}}""")).Expect(
            200
        );

        var shown = await Proxy.GetAsync($"/{Name}-*/_mapping");
        Answer.AssertJson(
            """{"cv":{"type":"attachment"},"letter":{"type":"attachment"}}""",
            shown[$"{Name}-a.mappings.properties"]
        );
        Answer.AssertJson("""{"letter":{"type":"attachment"}}""", shown[$"{Name}-b.mappings.properties"]);
    }

    [Fact]
    public async Task Templates_bring_their_fields_and_settings_to_the_first_document()
    {
        (await Proxy.PutAsync($"/_component_template/{Name}", $$"""{"template":{"mappings":{{Cv}} } }""")).Expect(200);
        var template = $$"""
            {"index_patterns":["{{Name}}"],"composed_of":["{{Name}}"],"template":{
              "settings":{"index":{"mapping":{"attachment":{"indexed_chars":"3"} } } },
              "mappings":{"properties":{"letter":{"type":"attachment"} } } } }
            """;
        (await Proxy.PutAsync($"/_index_template/{Name}", template)).Expect(200);

        foreach (var id in new[] { "first", "second" })
        {
            (await IndexAsync($$"""{"cv":{{File("one two")}},"letter":{{File("six ten")}}}""", id)).Expect(201);
            var source = await SourceAsync(id);
            Assert.Equal(("one", "six"), (source.Text("cv.content"), source.Text("letter.content")));
        }

        Answer.AssertJson(
            Cv,
            (await Proxy.GetAsync($"/_component_template/{Name}"))[
                "component_templates.0.component_template.template.mappings"
            ]
        );
        var shown = await Proxy.GetAsync($"/_index_template/{Name}");
        Assert.Equal(
            "attachment",
            shown.Text("index_templates.0.index_template.template.mappings.properties.letter.type")
        );
        Assert.Equal(
            "3",
            shown.Text("index_templates.0.index_template.template.settings.index.mapping.attachment.indexed_chars")
        );
    }

    [Fact]
    public async Task A_legacy_template_works_too()
    {
        (await Proxy.PutAsync($"/_template/{Name}", $$"""{"index_patterns":["{{Name}}"],"mappings":{{Cv}}}""")).Expect(
            200
        );

        (await IndexAsync($$"""{"cv":{{File("hello")}}}""")).Expect(201);

        Assert.Equal(["1"], await FindAsync("cv.content", "hello"));
        Answer.AssertJson(Cv, (await Proxy.GetAsync($"/_template/{Name}"))[$"{Name}.mappings"]);
    }

    [Fact]
    public async Task An_alias_has_the_fields_of_its_write_index()
    {
        await CreateAsync(suffix: "-old");
        await CreateAsync("""{"properties":{"letter":{"type":"attachment"}}}""", suffix: "-new");
        (await Proxy.PutAsync($"/{Name}-old/_alias/{Name}", "{}")).Expect(200);
        (await Proxy.PutAsync($"/{Name}-new/_alias/{Name}", """{"is_write_index":true}""")).Expect(200);

        (await IndexAsync($$"""{"cv":"just text","letter":{{File("hello")}}}""")).Expect(201);

        var source = await Engine.GetAsync($"/{Name}-new/_source/1");
        Assert.Equal(("just text", "hello"), (source.Text("cv"), source.Text("letter.content")));
    }

    [Fact]
    public async Task A_data_stream_has_the_fields_of_its_template()
    {
        (
            await Proxy.PutAsync(
                $"/_index_template/{Name}",
                $$"""{"index_patterns":["{{Name}}"],"data_stream":{},"template":{"mappings":{{Cv}} } }"""
            )
        ).Expect(200);

        foreach (var id in new[] { "1", "2" })
        {
            (await Proxy.PutAsync($"/{Name}/_create/{id}", $$"""{"@timestamp":1,"cv":{{File("hello")}}}""")).Expect(
                201
            );
            (await Proxy.PostAsync($"/{Name}/_rollover", "{}")).Expect(200);
        }

        Assert.Equal(["1", "2"], await FindAsync("cv.content", "hello"));
    }

    [Theory]
    [InlineData(
        """{"mappings":{"properties":{"cv":{"type":"attachment","store":true}}}}""",
        "unknown parameter [store]"
    )]
    [InlineData(
        """{"mappings":{"properties":{"cv":{"type":"attachment","fields":{"text":{}}}}}}""",
        "has no sub-field [text]"
    )]
    [InlineData("""{"settings":{"index.mapping.attachment.indexed_chars":"many"}}""", "Failed to parse value [many]")]
    [InlineData(
        """{"settings":{"index.mapping.attachment.limit":1}}""",
        "unknown setting [index.mapping.attachment.limit]"
    )]
    public async Task A_wrong_definition_is_refused_with_its_cause(string body, string reason)
    {
        var answer = await Proxy.PutAsync($"/{Name}", body);

        Assert.Contains(reason, answer.Expect(400).Text("error.reason"), StringComparison.Ordinal);
        (await Engine.GetAsync($"/{Name}")).Expect(404);
    }

    [Fact]
    public async Task A_mapping_in_format_1_opens_whole()
    {
        // As a proxy of that format stored it. This text must never change.
        (
            await Engine.PutAsync(
                $"/{Name}",
                """
                {"mappings":{"_meta":{"ingest_proxy":{"format":1,"settings":{"indexed_chars":3},
                  "attachments":{"a.cv":"{\"type\":\"attachment\",\"fields\":{\"content\":{\"store\":\"yes\"}}}"}}},
                 "properties":{"a":{"properties":{"cv":{"dynamic":"false","properties":{"_content":{"type":"object","dynamic":"false"},
                  "author":{"type":"text"},"content":{"type":"text","store":true},"content_length":{"type":"integer"},
                  "content_type":{"type":"text"},"date":{"type":"date"},"keywords":{"type":"text"},"language":{"type":"text"},
                  "name":{"type":"text"},"title":{"type":"text"}}}}}}}}
                """
            )
        ).Expect(200);

        (await IndexAsync($$"""{"a":{"cv":{{File("one two")}} } }""")).Expect(201);

        Assert.Equal("one", (await SourceAsync()).Text("a.cv.content"));
        Answer.AssertJson(
            """{"properties":{"a":{"properties":{"cv":{"type":"attachment","fields":{"content":{"store":"yes"}}}}}}}""",
            (await Proxy.GetAsync($"/{Name}/_mapping"))[$"{Name}.mappings"]
        );
    }

    [Fact]
    public async Task A_later_format_is_named_and_not_guessed_at()
    {
        (await Engine.PutAsync($"/{Name}", """{"mappings":{"_meta":{"ingest_proxy":{"format":2}}}}""")).Expect(200);

        (await IndexAsync("{}")).ExpectError(400, "illegal_argument_exception", "upgrade this proxy");
        var bulk = await Proxy.BulkAsync(
            $"/{Name}/_bulk",
            Action("index", 1),
            "{}",
            Action("index", 2, $""" "_index":"{Name}-other" """),
            "{}"
        );
        Assert.Equal([("1", 400), ("2", 201)], bulk.Statuses);
    }

    [Fact]
    public async Task With_mapping_types_the_requests_of_the_old_plugin_run_as_written()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Compatibility:MappingTypes=true");
        var old = proxy.Api;

        (
            await old.PostAsync($"/{Name}", """{"mappings":{"person":{"properties":{"cv":{"type":"attachment"}}}}}""")
        ).Expect(200);
        (
            await old.PutAsync(
                $"/{Name}/person/_mapping",
                """
                {"person":{"properties":{"city":{"type":"string","index":"not_analyzed"},"file":{"type":"attachment",
                  "fields":{"content":{"type":"string","term_vector":"with_positions_offsets","store":"yes"}}}}}}
                """
            )
        ).Expect(200);
        (
            await old.PutAsync($"/{Name}/person/1?refresh=true", $$"""{"cv":{{File("piano")}},"city":"Le Mans"}""")
        ).Expect(201);
        (await old.PostAsync($"/{Name}/person?refresh=true", $$"""{"file":{{File("God save the queen")}}}""")).Expect(
            201
        );

        var hits = await old.PostAsync($"/{Name}/person/_search", """{"query":{"query_string":{"query":"piano"}}}""");
        Assert.Equal("1", hits.Expect(200).Text("hits.hits.0._id"));
        var marked = await old.PostAsync(
            $"/{Name}/person/_search",
            """{"fields":[],"query":{"match":{"file.content":"king queen"}},"highlight":{"fields":{"file.content":{}}}}"""
        );
        Assert.Equal("God save the <em>queen</em>", (string?)marked["hits.hits.0.highlight"]!["file.content"]![0]);
        Assert.Equal("Le Mans", (await old.GetAsync($"/{Name}/person/1")).Text("_source.city"));
        Assert.Equal(
            "keyword",
            (await Engine.GetAsync($"/{Name}/_mapping")).Text($"{Name}.mappings.properties.city.type")
        );
        (await Proxy.GetAsync($"/{Name}/person/1")).Expect(400);
    }
}
