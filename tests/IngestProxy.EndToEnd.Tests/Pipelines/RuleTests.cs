using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Pipelines;

/// <summary>A pipeline's suffix chooses its rule.</summary>
public sealed class RuleTests(TestBed bed, RuleTests.RuledProxy ruled)
    : EngineTest(bed),
        IClassFixture<RuleTests.RuledProxy>
{
    private const string Unlimited = """
        {"attachment":{"field":"data","indexed_chars":-1,"indexed_chars_field":"limit","properties":["content"],"remove_binary":true}}
        """;

    private const string Text = "High water at noon",
        Capped = """{"attachment":{"content":"High"}}""";

    private static byte[] Archive => Samples.Zip(("a.txt", [.. "Ebb"u8]), ("b.txt", Samples.Pdf("secret")));

    [Fact]
    public async Task A_cap_holds_against_the_step_and_the_document_and_is_not_stored()
    {
        await StoreAsync(Unlimited, suffix: "-capped", through: ruled.Api);
        await StoreAsync(Unlimited, through: TestBed.ProxyWithoutFallback);

        (await SendAsync("-capped", WithFile(Text, "\"limit\":1000"))).Expect(201);
        (await SendAsync("", WithFile("High water"), "2")).Expect(201);

        await AssertStoredAsync("""{"limit":1000,"attachment":{"content":"High"}}""");
        await AssertStoredAsync("""{"attachment":{"content":"High water"}}""", "2");
        var stored = await Engine.GetAsync($"/_ingest/pipeline/{Name}*");
        Answer.AssertJson(stored[Name]!.ToJsonString(), stored[$"{Name}-capped"]);
    }

    [Theory]
    [InlineData("-capped", "-inner")]
    [InlineData("-outer", "-capped")]
    public async Task A_called_step_has_the_rules_of_its_pipeline_and_of_the_caller(string caller, string called)
    {
        await StoreAsync(Unlimited, suffix: called);
        await StoreAsync($$$"""{"pipeline":{"name":"{{{Name}}}{{{called}}}"}}""", suffix: caller);

        (await SendAsync(caller, WithFile(Text))).Expect(201);

        await AssertStoredAsync(Capped);
    }

    [Fact]
    public async Task A_caller_that_is_older_than_the_proxy_keeps_its_rule()
    {
        await StoreAsync(Unlimited, suffix: "-inner");
        await StoreAsync($$$"""{"pipeline":{"name":"{{{Name}}}-inner"}}""", suffix: "-capped", through: Engine);

        (await SendAsync("-capped", WithFile(Text))).Expect(201);

        await AssertStoredAsync(Capped);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_default_or_final_pipeline_has_its_rule_also_in_an_update(bool isFinal)
    {
        await StoreAsync(Unlimited, suffix: "-capped");
        await CreateIndexAsync(isFinal ? null : $"{Name}-capped", isFinal ? $"{Name}-capped" : null);

        (await ruled.Api.PutAsync($"/{Name}/_doc/1", WithFile(Text))).Expect(201);
        (
            await ruled.Api.PostAsync($"/{Name}/_update/2", $$"""{"doc":{{WithFile(Text)}},"doc_as_upsert":true}""")
        ).Expect(201);

        await AssertStoredAsync(Capped);
        await AssertStoredAsync(Capped, "2");
    }

    [Fact]
    public async Task A_simulation_has_the_rules_of_its_id_and_an_inline_one_those_for_all()
    {
        await StoreAsync(Unlimited, suffix: "-capped");
        var documents = $$"""
            "docs":[{"_source":{{WithFile(Text)}}}]
            """;

        var stored = await ruled.Api.PostAsync($"/_ingest/pipeline/{Name}-capped/_simulate", $"{{{documents}}}");
        var inline = await ruled.Api.PostAsync(
            "/_ingest/pipeline/_simulate",
            $"{{\"pipeline\":{Pipeline(Unlimited)},{documents}}}"
        );

        Answer.AssertJson(Capped, stored["docs.0.doc._source"]);
        Assert.Equal("High water at n", inline.Text("docs.0.doc._source.attachment.content"));
    }

    [Fact]
    public async Task A_forbidden_type_fails_its_own_item_and_in_an_archive_is_skipped_and_named()
    {
        const string Refusal = "The file's type, application/pdf, is not among the AllowedTypes of the proxy's rules.";
        await StoreAsync(Extract, suffix: "-typed");
        await StoreAsync(
            Extract,
            """{"set":{"field":"data","value":"{{{_ingest.on_failure_message}}}"}}""",
            "-handled-typed"
        );

        var answer = await ruled.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}-typed",
            Action("index", 1),
            WithFile(Samples.Pdf("secret")),
            Action("index", 2),
            WithFile(Samples.Zip(("b", Samples.Pdf("secret")))),
            Action("index", 3, $"\"pipeline\":\"{Name}-handled-typed\""),
            WithFile(Samples.Pdf("secret"))
        );

        Assert.Equal([("1", 400), ("2", 201), ("3", 201)], answer.Statuses);
        Answer.AssertJson(
            $$"""{"type":"forbidden_type_exception","reason":"{{Refusal}}"}""",
            answer.Items[0]["error"]!["caused_by"]
        );
        await AssertStoredAsync(
            $$$"""{"attachment":{"content":"b","embedded":[{"name":"b","content_type":"application/pdf","error":"{{{Refusal}}}"}]}}""",
            "2"
        );
        await AssertStoredAsync($$"""{"data":"{{Refusal}}"}""", "3");
    }

    [Fact]
    public async Task With_only_elasticsearchs_formats_an_archive_has_a_type_and_no_text()
    {
        await StoreAsync("""{"attachment":{"field":"data","remove_binary":true}}""", suffix: "-builtin");

        (await SendAsync("-builtin", WithFile(Archive))).Expect(201);

        await AssertStoredAsync("""{"attachment":{"content_type":"application/zip","content_length":0}}""");
    }

    [Fact]
    public async Task Ocr_is_forced_on_and_off()
    {
        // The proxy has no Tesseract, so a picture fails exactly if OCR is tried on it.
        var picture = WithFile([0x89, .. "PNG\r\n\x1A\n"u8]);
        await StoreAsync(Extract, suffix: "-ocr");
        await StoreAsync("""{"attachment":{"field":"data","ocr":true,"remove_binary":true}}""", suffix: "-no-ocr");

        var forced = await SendAsync("-ocr", picture);

        Assert.Equal("ocr_not_installed_exception", forced.Expect(400).Text("error.caused_by.type"));
        (await SendAsync("-no-ocr", picture)).Expect(201);
    }

    [Fact]
    public async Task The_mapping_type_has_the_rules_for_all_and_those_of_its_own_id()
    {
        (await ruled.Api.PutAsync($"/{Name}", """{"mappings":{"properties":{"cv":{"type":"attachment"}}}}""")).Expect(
            200
        );

        await ruled.Api.PutAsync(
            $"/{Name}/_doc/1",
            $$$"""{"cv":{"_content":"{{{Base64(Text)}}}","_indexed_chars":-1}}"""
        );
        var forbidden = await ruled.Api.PutAsync(
            $"/{Name}/_doc/2",
            $$"""{"cv":"{{Convert.ToBase64String(Archive)}}"}"""
        );

        var stored = await Engine.GetAsync($"/{Name}/_source/1");
        Assert.Equal(("High water at n", null), (stored.Text("cv.content"), stored["cv.truncated"]));
        Assert.Contains("application/zip, is not among the AllowedTypes", forbidden.Expect(201).Headers["Warning"]);
    }

    private Task<Answer> SendAsync(string suffix, string source, string id = "1") =>
        ruled.Api.PutAsync($"/{Name}/_doc/{id}?pipeline={Name}{suffix}", source);

    /// <summary>A proxy with rules from all three sources of settings.</summary>
    public sealed class RuledProxy(TestBed bed) : IAsyncLifetime
    {
        private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();
        private ProxyProcess? _proxy;

        public Api Api => _proxy!.Api;

        public async ValueTask InitializeAsync()
        {
            await File.WriteAllTextAsync(
                Path.Combine(_folder.FullName, "appsettings.json"),
                """
                {"Pipelines": {"ClusterFallback": false},
                 "Extraction": {"Workers": 1, "TesseractPath": "/no/such/program"},
                 "Rules": [
                  {"Pipeline": "*", "MaxIndexedChars": 15},
                  {"Pipeline": ["*-typed"], "AllowedTypes": ["text/*", "application/zip"], "Properties": ["embedded"]},
                  {"Pipeline": "*-ocr", "Ocr": true, "OcrLanguages": ["de"]},
                  {"Pipeline": "*-no-ocr", "Ocr": false},
                  {"Pipeline": "_attachment_mapping", "AllowedTypes": "text/plain", "Properties": "truncated"}]}
                """
            );
            string[] arguments =
            [
                "serve",
                "--urls",
                "http://127.0.0.1:0",
                "--upstream",
                $"{bed.Engine.Url}",
                "--Rules:5:Pipeline=*-builtin",
                "--Rules:5:ElasticsearchFormatsOnly",
                "true",
            ];
            _proxy = await ProxyProcess.StartAsync(
                new ProcessStartInfo(ProxyProcess.Program, arguments)
                {
                    WorkingDirectory = _folder.FullName,
                    Environment =
                    {
                        ["INGESTPROXY_Rules__6__Pipeline"] = "*-capped",
                        ["INGESTPROXY_Rules__6__MaxIndexedChars"] = "4",
                    },
                }
            );
        }

        public async ValueTask DisposeAsync()
        {
            if (_proxy is not null)
            {
                await _proxy.DisposeAsync();
            }

            _folder.Delete(recursive: true);
        }
    }
}
