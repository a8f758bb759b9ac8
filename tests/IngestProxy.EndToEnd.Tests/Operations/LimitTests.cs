using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Runtime.Versioning;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Operations;

[SupportedOSPlatform("linux")]
public sealed class LimitTests(TestBed bed) : EngineTest(bed), IDisposable
{
    private const string Ocr =
        """{"attachment":{"field":"data","ocr":true,"properties":["content"],"remove_binary":true}}""";

    // Prints the rows of Tesseract's table for a page with one word.
    private const string SayAsTesseract = """say() { printf '1\t1\t-1\t\n5\t1\t96\t%s\n' "$1"; }""";

    // A GIF of one pixel.
    private static readonly byte[] Image = Convert.FromBase64String("R0lGODlhAQABAAAAACwAAAAAAQABAAACAkQBADs=");

    private readonly DirectoryInfo _temp = Directory.CreateTempSubdirectory();

    public void Dispose() => _temp.Delete(recursive: true);

    [Fact]
    public async Task A_file_that_outgrows_the_heap_fails_alone_and_names_the_setting()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url, "--Extraction:MaxMemoryBytes=100000000");
        await StoreAsync(
            """{"attachment":{"field":"data","indexed_chars":-1,"properties":["content"],"remove_binary":true}}"""
        );
        using var packed = new MemoryStream();
        await using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            var block = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("words and words ", 1 << 16)));
            for (var count = 0; count < 80; count++)
            {
                gzip.Write(block);
            }
        }

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile(packed.ToArray()),
            Action("index", 2),
            WithFile("small")
        );

        Assert.Equal([201], answer.Items.Skip(1).Select(item => (int)item["status"]!));
        Assert.Contains(
            "Extraction:MaxMemoryBytes",
            answer.Text("items.0.index.error.caused_by.reason"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task Too_many_entries_and_too_deep_a_document_name_their_limit()
    {
        await using var proxy = await TestBed.StartProxyAsync(
            Engine.Url,
            "--Extraction:MaxArchiveEntries=2",
            "--Pipelines:MaxXmlDepth=2"
        );
        await StoreAsync($$"""{{Extract}},{"xml":{"field":"x","ignore_missing":true} }""");

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Action("index", 1),
            WithFile(Zip(entries: 2), """ "x":"<a><b/></a>" """),
            Action("index", 2),
            WithFile(Zip(entries: 3)),
            Action("index", 3),
            WithFile("text", """ "x":"<a><b><c/></b></a>" """),
            Action("index", 4),
            WithFile("text", $"\"deep\":{new string('[', 1000)}{new string(']', 1000)}")
        );

        Assert.Equal([("1", 201), ("2", 400), ("3", 400), ("4", 400)], answer.Statuses);
        Assert.All(
            answer.Items.Skip(1).Zip(["Extraction:MaxArchiveEntries", "Pipelines:MaxXmlDepth", "1000 levels deep"]),
            pair =>
                Assert.Contains(
                    pair.Second,
                    (string?)pair.First["error"]!["caused_by"]!["reason"],
                    StringComparison.Ordinal
                )
        );

        static byte[] Zip(int entries) =>
            Samples.Zip(Enumerable.Range(0, entries).Select(entry => ($"{entry}.txt", Array.Empty<byte>())));
    }

    [Fact]
    public async Task Steps_that_nest_a_document_without_end_fail_it_and_leave_the_proxy_running()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        var path = string.Join('.', Enumerable.Repeat("a", 900));
        var deepen =
            $$"""{"rename":{"field":"a","target_field":"b"} },{"rename":{"field":"b","target_field":"{{path}}"} },""";
        await StoreAsync(string.Concat(Enumerable.Repeat(deepen, 400)) + Extract);

        var answer = await WriteAsync(WithFile("text", """ "a":1 """), through: proxy.Api);

        answer.ExpectError(400, "illegal_argument_exception", "too deeply");
        (await proxy.Api.GetAsync("/_proxy/health/live")).Expect(200);
    }

    [Fact]
    public async Task Native_memory_counts_too_and_the_next_file_gets_a_new_worker()
    {
        await using var proxy = await WithOcrProgramAsync(
            """printf -v held '%*s' 200000000 ''; while :; do sleep 1; done""",
            "--Extraction:MaxMemoryBytes=150000000"
        );

        var answer = await WriteAsync(WithFile(Image), through: proxy.Api);

        Assert.Contains("Extraction:MaxMemoryBytes", answer.Text("error.caused_by.reason"), StringComparison.Ordinal);
        (await WriteAsync(WithFile("next"), through: proxy.Api)).Expect(201);
    }

    [Fact]
    public async Task Nothing_that_runs_in_a_worker_can_open_a_connection()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        await using var proxy = await WithOcrProgramAsync(
            $"if : > /dev/tcp/127.0.0.1/{((IPEndPoint)listener.LocalEndpoint).Port}; "
                + "then say connected; else say refused; fi"
        );

        (await WriteAsync(WithFile(Image), through: proxy.Api)).Expect(201);

        await AssertStoredAsync("""{"attachment":{"content":"refused"}}""");
        Assert.False(listener.Pending());
    }

    [Theory]
    [InlineData("QueueTimeout", "00:00:00.2")]
    [InlineData("MaxQueuedFiles", "0")]
    public async Task A_file_that_finds_no_place_gets_429_which_no_handler_catches(string setting, string value)
    {
        var busy = Path.Combine(_temp.FullName, "busy");
        var release = Path.Combine(_temp.FullName, "release");
        await using var proxy = await WithOcrProgramAsync(
            $": > '{busy}'; until [ -e '{release}' ]; do sleep 0.01; done; say done",
            $"--Extraction:{setting}={value}"
        );
        await StoreAsync(Extract, """{"set":{"field":"failed","value":true}}""", "-handled");
        await Eventually.HoldsAsync(async () => (await WriteAsync(WithFile("warm"), "0", proxy.Api)).Status < 300);
        var slow = WriteAsync(WithFile(Image), through: proxy.Api);
        await Eventually.HoldsAsync(() => File.Exists(busy));

        var refused = await proxy.Api.PutAsync($"/{Name}/_doc/2?pipeline={Name}-handled", WithFile("waits"));
        var bulk = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}-handled",
            Action("index", 3),
            WithFile("waits"),
            Action("index", 4, """ "pipeline":"_none" """),
            "{}"
        );
        await File.WriteAllTextAsync(release, "", TestContext.Current.CancellationToken);

        refused.ExpectError(429, "es_rejected_execution_exception", $"Extraction:{setting}");
        Assert.Equal("1", refused.Headers["Retry-After"]);
        Assert.Equal([("3", 429), ("4", 201)], bulk.Statuses);
        (await slow).Expect(201);
        await AssertAbsentAsync("2");
    }

    [Fact]
    public async Task A_huge_bulk_holds_up_neither_a_small_write_nor_a_search()
    {
        var busy = Path.Combine(_temp.FullName, "busy");
        var release = Path.Combine(_temp.FullName, "release");
        await using var proxy = await WithOcrProgramAsync($": > '{busy}'; [ -e '{release}' ] || sleep 1; say page");
        var huge = proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Enumerable.Range(1, 200).SelectMany(n => new[] { Action("index", n), WithFile(Image) })
        );
        await Eventually.HoldsAsync(() => File.Exists(busy));

        (await WriteAsync(WithFile("small"), "0", proxy.Api)).Expect(201);
        (await proxy.Api.GetAsync($"/{Name}/_search")).Expect(200);

        Assert.False(huge.IsCompleted);
        await File.WriteAllTextAsync(release, "", TestContext.Current.CancellationToken);
        Assert.Equal(200, (await huge).Statuses.Count(item => item.Status == 201));
    }

    [Fact]
    public async Task A_write_that_arrived_whole_is_finished_after_its_client_has_left()
    {
        var busy = Path.Combine(_temp.FullName, "busy");
        var release = Path.Combine(_temp.FullName, "release");
        await using var proxy = await WithOcrProgramAsync(
            $": > '{busy}'; until [ -e '{release}' ]; do sleep 0.01; done; say late"
        );
        using (var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }))
        {
            var write = WriteAsync(WithFile(Image), through: proxy.Api with { Client = client });
            await Eventually.HoldsAsync(() => File.Exists(busy));
            client.CancelPendingRequests();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => write);
        }

        await File.WriteAllTextAsync(release, "", TestContext.Current.CancellationToken);

        await Eventually.HoldsAsync(async () => (await Engine.GetAsync($"/{Name}/_doc/1")).Status == 200);
        await AssertStoredAsync("""{"attachment":{"content":"late"}}""");
    }

    [Fact]
    public async Task A_full_spool_gives_429_until_the_request_that_fills_it_is_over()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Requests:MaxSpoolBytes=1000");
        var arrived = new TaskCompletionSource();
        var release = new TaskCompletionSource();
        relay.Intercept = async request =>
        {
            if (request.Has("/_doc/1") && arrived.TrySetResult())
            {
                await release.Task;
            }

            return null;
        };
        var source = $$"""{"text":"{{new string('a', 600)}}"}""";
        var first = proxy.Api.PutAsync($"/{Name}/_doc/1", source);
        await arrived.Task;

        var second = await proxy.Api.PutAsync($"/{Name}/_doc/2", source);
        release.SetResult();

        second.ExpectError(429, "es_rejected_execution_exception", "Requests:MaxSpoolBytes");
        (await first).Expect(201);
        await Eventually.HoldsAsync(async () => (await proxy.Api.PutAsync($"/{Name}/_doc/2", source)).Status == 201);
        (await proxy.Api.PutAsync($"/{Name}/_doc/3", source + source)).ExpectError(
            413,
            "content_too_long_exception",
            "MaxSpoolBytes"
        );
    }

    [Fact]
    public async Task A_bulk_that_has_grown_too_large_is_split_in_order()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        relay.Intercept = request =>
            Task.FromResult(request.Has("_bulk") && request.Bytes.Length > 1000 ? (413, "") : default((int, string)?));
        var lines = Enumerable
            .Range(0, 20)
            .SelectMany(n => new[] { Action("index", 1), WithFile(n == 7 ? new string('a', 2000) : $"v{n}") });

        var answer = await proxy.Api.BulkAsync($"/{Name}/_bulk?pipeline={Name}", lines);

        Assert.Equal(("true", "413"), (answer.Text("errors"), answer.Text("items.7.index.status")));
        Assert.Equal(
            Enumerable.Range(1, 19),
            answer.Items.Where((_, at) => at != 7).Select(item => (int)item["_version"]!)
        );
        await AssertStoredAsync("""{"attachment":{"content":"v19"}}""");
    }

    [Fact]
    public async Task When_a_part_of_a_split_bulk_fails_no_later_part_is_sent()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        relay.Refuse(request =>
            !request.Has("_bulk") ? null
            : request.Body.Count('\n') > 2 ? 413
            : request.Body.Contains("v2", StringComparison.Ordinal) ? 503
            : null
        );

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk?pipeline={Name}",
            Enumerable.Range(1, 3).SelectMany(n => new[] { Action("index", n), WithFile($"v{n}") })
        );

        Assert.Equal([("1", 201), ("2", 503), ("3", 503)], answer.Statuses);
        await AssertAbsentAsync("3");
    }

    // In Tesseract's place, a script can do what no file makes a parser do on demand.
    private async Task<ProxyProcess> WithOcrProgramAsync(string script, params string[] settings)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has these limits for a worker's own children.");
        var program = Path.Combine(_temp.FullName, "ocr");
        await File.WriteAllTextAsync(program, $"#!/bin/bash\n{SayAsTesseract}\n{script}\n");
        File.SetUnixFileMode(program, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        await StoreAsync(Ocr);
        return await TestBed.StartProxyAsync(
            Engine.Url,
            [$"--Extraction:TesseractPath={program}", "--Extraction:Workers=1", .. settings]
        );
    }
}
