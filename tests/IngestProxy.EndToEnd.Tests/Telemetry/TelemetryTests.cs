using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Telemetry;

public sealed class TelemetryTests(TestBed bed) : EngineTest(bed)
{
    private const string Documents = "ingest_proxy_documents_total";
    private const string TraceId = "4bf92f3577b34da6a3ce929d0e0e4736",
        CallerSpan = "00f067aa0ba902b7";
    private const string TraceParent = $"00-{TraceId}-{CallerSpan}-01";

    [Fact]
    public async Task Documents_are_counted_by_pipeline_type_and_outcome()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync("""{"drop":{"if":"ctx.skip == true"}},{"attachment":{"field":"data","indexed_chars":10}}""");

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile("short"),
            Action("index", 2),
            WithFile("far more than ten characters"),
            Action("index", 3),
            WithFile(Samples.Pdf("tide")),
            Action("index", 4),
            WithFile(Samples.LockedPdf),
            Action("index", 5),
            WithFile("unwanted", "\"skip\":true")
        );

        Assert.Equal([201, 201, 201, 400, 200], answer.Statuses.Select(item => item.Status));
        var metrics = await ScrapeAsync(proxy);
        Assert.Equal(2, Sum(metrics, Documents, $"pipeline={Name}", "type=text/plain", "outcome=enriched"));
        Assert.Equal(1, Sum(metrics, Documents, $"pipeline={Name}", "type=application/pdf", "outcome=enriched"));
        Assert.Equal(1, Sum(metrics, Documents, $"pipeline={Name}", "outcome=failed"));
        Assert.Equal(1, Sum(metrics, Documents, $"pipeline={Name}", "outcome=dropped"));
        Assert.Equal(1, Sum(metrics, "ingest_proxy_truncations_total", $"pipeline={Name}", "type=text/plain"));
        Assert.Equal(3, Sum(metrics, "ingest_proxy_extraction_duration_seconds_count", "outcome=extracted"));
        Assert.Equal(1, Sum(metrics, "ingest_proxy_extraction_duration_seconds_count", "outcome=locked"));
        Assert.Equal(1, Sum(metrics, "ingest_proxy_upstream_duration_seconds_count", "method=POST", "status=ok"));
        Assert.Equal(2, Sum(metrics, "ingest_proxy_workers"));
    }

    [Fact]
    public async Task A_gap_is_counted_and_logged_though_nobody_asked_for_it_and_log_lines_name_the_file()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync("""{"attachment":{"field":"data","resource_name":"name"}}""");

        (
            await WriteAsync(
                WithFile(Samples.Zip(("a.pdf", Samples.LockedPdf)), """ "name":"bills.zip" """),
                "1",
                proxy.Api
            )
        ).Expect(201);
        (await WriteAsync(WithFile(Samples.LockedPdf, """ "name":"two\nlines.pdf" """), "2", proxy.Api)).Expect(400);

        Assert.Equal(
            1,
            Sum(
                await ScrapeAsync(proxy),
                "ingest_proxy_gaps_total",
                $"pipeline={Name}",
                "type=application/zip",
                "gap=locked"
            )
        );
        await LogLineAsync(proxy, $"File [bills.zip] of document [1] for index [{Name}] was not read whole: locked.");
        await LogLineAsync(proxy, @"The file is [two\nlines.pdf].");
    }

    [Theory]
    [InlineData("\"ignore_failure\":true", "failure_ignored")]
    [InlineData("\"on_failure\":[{\"set\":{\"field\":\"bad\",\"value\":true}}]", "failure_handled")]
    public async Task A_failure_that_a_pipeline_hides_is_still_counted_and_logged(string option, string outcome)
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Logging:Console:FormatterName=json");
        await StoreAsync($$"""{"attachment":{"field":"data",{{option}} } }""");

        (await WriteAsync(WithFile(Samples.LockedPdf), "report", proxy.Api)).Expect(201);

        Assert.Equal(1, Sum(await ScrapeAsync(proxy), Documents, $"pipeline={Name}", $"outcome={outcome}"));
        var line = JsonNode.Parse(await LogLineAsync(proxy, "Document [report]"))!;
        string? Field(string name) => (string?)line["State"]![name];
        Assert.Equal("Warning", (string?)line["LogLevel"]);
        Assert.Equal(
            (Name, "report", Name, "attachment"),
            (Field("Index"), Field("Id"), Field("Pipeline"), Field("Step"))
        );
        Assert.Equal("The PDF is locked: it needs a password.", Field("Problem"));
        Assert.Equal("Send it with its password, or unlocked.", Field("Advice"));
    }

    [Fact]
    public async Task A_failure_that_an_attachment_field_ignores_is_counted_and_logged_for_every_kind_of_write()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        (await Proxy.PutAsync($"/{Name}", """{"mappings":{"properties":{"data":{"type":"attachment"}}}}""")).Expect(
            200
        );
        var locked = WithFile(Samples.LockedPdf);
        var update = $$"""{"doc":{{locked}},"doc_as_upsert":true}""";

        (await proxy.Api.PutAsync($"/{Name}/_doc/1", locked)).Expect(201);
        (await proxy.Api.PostAsync($"/{Name}/_update/2", update)).Expect(201);
        Assert.Equal([("3", 201)], (await proxy.Api.BulkAsync($"/{Name}/_bulk", Action("update", 3), update)).Statuses);

        Assert.Equal(3, Sum(await ScrapeAsync(proxy), Documents, "pipeline=none", "outcome=failure_ignored"));
        for (var id = 1; id <= 3; id++)
        {
            await LogLineAsync(proxy, $"Document [{id}] for index [{Name}] goes on");
        }
    }

    [Fact]
    public async Task The_log_names_a_failed_document_but_holds_no_text_credentials_or_control_characters()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync($$"""{"convert":{"field":"note","type":"integer"} },{{Extract}}""");

        var answer = await WriteAsync(
            WithFile("text", "\"note\":\"confidential\""),
            "a%0Ab%1B",
            proxy.Api.With("Authorization", "ApiKey hush-hush")
        );

        Assert.Contains("confidential", answer.Expect(400).Body, StringComparison.Ordinal);
        await LogLineAsync(
            proxy,
            $@"[a\nb\u001b] for index [{Name}] is not indexed. Pipeline [{Name}], step [convert]: illegal_argument_exception."
        );
        Assert.DoesNotMatch("confidential|hush-hush", proxy.Log);
    }

    [Fact]
    public async Task Callers_cannot_make_labels_without_end()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await Task.WhenAll(Enumerable.Range(0, 53).Select(number => StoreAsync(Extract, suffix: $"-{number}")));

        (
            await proxy.Api.BulkAsync(
                $"/{Name}/_bulk",
                Enumerable
                    .Range(0, 53)
                    .SelectMany(number =>
                        new[] { Action("index", number, $"\"pipeline\":\"{Name}-{number}\""), WithFile("text") }
                    )
            )
        ).Expect(200);

        var metrics = await ScrapeAsync(proxy);
        Assert.Equal((53, 3), (Sum(metrics, Documents), Sum(metrics, Documents, "pipeline=other")));
    }

    [Fact]
    public async Task A_worker_that_dies_is_counted_and_none_loads_opentelemetry()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It finds the worker in /proc.");
        await using var proxy = await ProxyProcess.StartAsync([
            "--upstream",
            $"{Engine.Url}",
            "--Extraction:Workers=1",
        ]);
        await StoreAsync(Extract);
        (await WriteAsync(WithFile("first"), through: proxy.Api)).Expect(201);
        using var worker = Process.GetProcessById(
            int.Parse(
                string.Concat(
                    Directory
                        .GetDirectories($"/proc/{proxy.Id}/task")
                        .Select(thread => File.ReadAllText($"{thread}/children"))
                ),
                CultureInfo.InvariantCulture
            )
        );
        var isNative = !File.Exists($"{ProxyProcess.Program}.dll");
        Assert.True(
            isNative || File.ReadAllText($"/proc/{proxy.Id}/maps").Contains("OpenTelemetry", StringComparison.Ordinal)
        );
        Assert.DoesNotContain("OpenTelemetry", File.ReadAllText($"/proc/{worker.Id}/maps"), StringComparison.Ordinal);

        worker.Kill();
        (await WriteAsync(WithFile("second"), "2", proxy.Api)).Expect(201);

        Assert.Equal(1, Sum(await ScrapeAsync(proxy), "ingest_proxy_worker_restarts_total", "reason=lost"));
    }

    [Fact]
    public async Task A_body_counts_as_spool_until_its_write_is_answered()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        var body = WithFile("held");
        var held = 0.0;
        relay.Intercept = async request =>
        {
            if (request.Has("/_doc/"))
            {
                held = Sum(await ScrapeAsync(proxy), "ingest_proxy_spool_used_bytes");
            }

            return null;
        };

        (await WriteAsync(body, through: proxy.Api)).Expect(201);

        Assert.Equal(body.Length, held);
        await Eventually.HoldsAsync(async () => Sum(await ScrapeAsync(proxy), "ingest_proxy_spool_used_bytes") == 0);
    }

    [Fact]
    public async Task A_trace_goes_on_through_extraction_to_the_cluster_and_holds_nothing_private()
    {
        await using var collector = await Relay.StartAsync(Engine);
        collector.Intercept = _ => Task.FromResult<(int, string)?>((200, ""));
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await ProxyProcess.StartAsync(WithCollector(relay.Url, $"{collector.Url}"));
        await StoreAsync(Extract);
        var caller = proxy.Api.With("traceparent", TraceParent).With("Authorization", "ApiKey hush-hush");

        (await WriteAsync(WithFile("confidential"), through: caller)).Expect(201);
        (await caller.GetAsync($"/{Name}/_search?q=private-words")).Expect(200);
        (await proxy.Api.GetAsync("/_cat/plugins")).Expect(200);

        byte[] Exported(string signal) =>
            [.. collector.Seen.Where(sent => sent.Target == $"/v1/{signal}").SelectMany(sent => sent.Bytes)];
        string Text(string signal) => Encoding.Latin1.GetString(Exported(signal));
        string[] spans = ["PUT Document", "GET PassThrough", "GET CatPlugins", "extract"];
        await Eventually.HoldsAsync(() =>
            spans.All(Text("traces").Contains)
            && Text("metrics").Contains("ingest_proxy.documents", StringComparison.Ordinal)
        );
        Assert.DoesNotMatch("confidential|hush-hush|private-words", Text("traces") + Text("metrics"));

        // In OTLP's protobuf, a span starts with its trace (field 1), itself (2), its parent (4), its flags (16) and
        // its name (5).
        var traces = Convert.ToHexStringLower(Exported("traces"));
        string Hex(string name) => Convert.ToHexStringLower(Encoding.ASCII.GetBytes(name));
        string ChildOf(string parent, string name) =>
            Assert
                .Single(Regex.Matches(traces, $"0a10{TraceId}1208(.{{16}})2208{parent}(?:.{{12}})?2a..{Hex(name)}"))
                .Groups[1]
                .Value;
        string ParentAtCluster(string path) => relay.Seen.Single(seen => seen.Has(path)).Headers["traceparent"];
        var write = ChildOf(CallerSpan, "PUT Document");
        ChildOf(ChildOf(write, "document"), "extract");
        Assert.Equal($"00-{TraceId}-{ChildOf(write, "PUT")}-01", ParentAtCluster("/_doc/"));
        Assert.Equal(
            $"00-{TraceId}-{ChildOf(ChildOf(CallerSpan, "GET PassThrough"), "GET")}-01",
            ParentAtCluster("/_search")
        );
    }

    [Fact]
    public async Task Without_a_collector_the_callers_traceparent_reaches_the_cluster_unchanged()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        var caller = proxy.Api.With("traceparent", TraceParent);

        (await WriteAsync(WithFile("text"), through: caller)).Expect(201);
        (await caller.GetAsync($"/{Name}/_search")).Expect(200);

        Assert.Equal(
            [TraceParent, TraceParent],
            relay
                .Seen.Where(seen => seen.Has("/_doc/") || seen.Has("/_search"))
                .Select(seen => seen.Headers["traceparent"])
        );
    }

    [Fact]
    public async Task A_collector_address_that_is_no_url_stops_the_start()
    {
        var (status, output) = await ProxyProcess.RunAsync(WithCollector(Engine.Url, "127.0.0.1"));

        Assert.NotEqual(0, status);
        Assert.Contains("OTEL_EXPORTER_OTLP_ENDPOINT must be a URL", output, StringComparison.Ordinal);
    }

    private static ProcessStartInfo WithCollector(Uri upstream, string collector) =>
        new(
            ProxyProcess.Program,
            ["serve", "--urls", "http://127.0.0.1:0", "--upstream", $"{upstream}", "--Extraction:Workers=1"]
        )
        {
            Environment =
            {
                ["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector,
                ["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf",
                ["OTEL_BSP_SCHEDULE_DELAY"] = "100",
                ["OTEL_METRIC_EXPORT_INTERVAL"] = "200",
                ["NO_PROXY"] = "127.0.0.1",
            },
        };

    private static async Task<string[]> ScrapeAsync(ProxyProcess proxy) =>
        (await proxy.Api.GetAsync("/_proxy/metrics")).Expect(200).Body.Split('\n');

    private static double Sum(string[] metrics, string name, params string[] labels) =>
        metrics
            .Where(line => line.Split('{', ' ')[0] == name)
            .Where(line => labels.Select(label => $"{string.Join("=\"", label.Split('='))}\"").All(line.Contains))
            .Sum(line => double.Parse(line[(line.LastIndexOf('}') + 1)..].Split(' ')[1], CultureInfo.InvariantCulture));

    private static async Task<string> LogLineAsync(ProxyProcess proxy, string text)
    {
        await Eventually.HoldsAsync(() => proxy.Log.Contains(text, StringComparison.Ordinal));
        return proxy.Log.Split('\n').Single(line => line.Contains(text, StringComparison.Ordinal));
    }
}
