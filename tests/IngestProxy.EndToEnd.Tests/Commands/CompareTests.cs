using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;
using Microsoft.AspNetCore.Hosting;

namespace IngestProxy.EndToEnd.Tests.Commands;

/// <summary>
/// Not every test engine has <c>attachment</c>. So a relay puts a script in its place, which takes any file for plain
/// text, and the engine runs the simulation with that.
/// </summary>
public sealed class CompareTests(TestBed bed) : FolderTest(bed)
{
    private const string Script = """
        String text = ctx.data.decodeBase64();
        if (text.startsWith('%PDF') || text.startsWith('Refuse')) throw new IllegalArgumentException('<script>no</script>');
        if (text.length() > params.indexed_chars) text = text.substring(0, params.indexed_chars);
        ctx.attachment = ['content': text, 'content_type': 'text/plain; charset=UTF-8', 'content_length': text.length()];
        """;

    private const string Page = "<html><body><p>High water</p></body></html>";

    [Fact]
    public async Task Files_are_judged_and_ranked_with_their_words_and_the_cluster_is_only_asked_to_simulate()
    {
        await using var cluster = await ClusterAsync();
        Write("same.txt", "The ferry leaves at nine. 東京の港");
        Write("sub/page.html", Page);
        Write("word.html", "<html>caf&eacute;</html>");
        Write("skipped.log", "Ebb");
        File.WriteAllBytes(At("tides.pdf"), Samples.Pdf("Low water"));
        File.WriteAllBytes(At("locked.pdf"), Samples.LockedPdf);

        var run = await CompareAsync("--json", "--exclude", "*.log");

        AssertRun(0, "", run);
        var report = new Answer(200, Encoding.UTF8.GetBytes(run.Output), new Dictionary<string, string>());
        string[] totals = ["files", "same", "gained", "weak", "failed"];
        Assert.Equal(["5", "1", "1", "2", "1"], totals.Select(key => report.Text($"total.{key}")));
        Assert.Equal(
            ["sub/page.html", "word.html"],
            report["most_lost.files"]!.AsArray().Select(file => (string?)file!["path"])
        );
        Answer.AssertJson(
            """{"count":6,"words":[{"word":"html","times":2},{"word":"body","times":2},{"word":"p","times":2}]}""",
            report["weak.files.0.lost"]
        );
        Assert.Equal(
            ("0.25", "café"),
            (report.Text("weak.files.0.recall"), report.Text("weak.files.1.gained.words.0.word"))
        );
        Assert.Equal(
            ("tides.pdf", "gained"),
            (report.Text("most_gained.files.0.path"), report.Text("most_gained.files.0.verdict"))
        );
        Assert.Contains("password", report.Text("failed.files.0.proxy.error"), StringComparison.Ordinal);
        Assert.Equal(("text/plain", "3"), (report.Text("formats.0.type"), report.Text("formats.0.files")));
        Assert.All(["cluster_seconds", "proxy_seconds"], side => Assert.True((double)report[$"total.{side}"]! > 0));
        Assert.Equal(
            ["GET /_proxy/health/live", "POST /_ingest/pipeline/_simulate"],
            cluster.Seen.Select(seen => $"{seen.Method} {seen.Target}").Distinct()
        );
        Assert.DoesNotContain(cluster.Seen, request => request.Body.Contains("tides.pdf", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Both_sides_stop_at_the_same_limit_and_a_sample_is_the_same_each_time()
    {
        await using var cluster = await ClusterAsync();
        for (var number = 0; number < 12; number++)
        {
            Write($"{number}.txt", $"Berth {number} is free until the tide turns");
        }

        var first = await CompareAsync("--sample", "3", "--indexed-chars", "16", "--concurrency", "2");
        var drawn = cluster.Seen.Select(FileOf).OfType<string>().Order().ToList();
        cluster.Forget();
        await CompareAsync("--sample", "3");

        AssertRun(0, "3 same, 0 gained, 0 weak, 0 failed, 0 not compared", first);
        AssertRun(0, "The sample is drawn from 12 files.", first);
        Assert.Equal(drawn, cluster.Seen.Select(FileOf).OfType<string>().Order());
    }

    [Fact]
    public async Task Names_and_errors_stay_text_on_the_page_and_the_terminal()
    {
        await using var cluster = await ClusterAsync();
        Write("files/<img src=x>\e[2J.html", Page);
        Write("files/b.txt", "Refuse");

        var run = await ProxyProcess.RunAsync(Compare("files", "--html", "report.html"));

        AssertRun(0, "<img src=x>\\u001b[2J.html  4 of 8 words missing", run);
        AssertRun(
            0,
            "missing 4: html ×2, body ×2\n      cluster: "
                + "[html><body]><p>High water</p></[body></html]\n      proxy:   High water",
            run
        );
        var page = File.ReadAllText(At("report.html"));
        Assert.Contains("&lt;img src=x&gt;\\u001b[2J.html", page, StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;no", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("<img|<script|href=|url\\(", page);
        var style = SHA256.HashData(
            Encoding.UTF8.GetBytes(Regex.Match(page, "(?s)<style>(.*)</style>").Groups[1].Value)
        );
        Assert.Contains(
            $"default-src 'none'; style-src 'sha256-{Convert.ToBase64String(style)}'",
            page,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_proxys_side_follows_the_rules_and_the_report_names_them()
    {
        await using var cluster = await ClusterAsync();
        Write("a.txt", "The ferry leaves at nine");
        Write("b.html", Page);
        string[] rules =
        [
            "--Rules:0:Pipeline=*",
            "--Rules:0:MaxIndexedChars=9",
            "--Rules:1:Pipeline=post",
            "--Rules:1:ForbiddenTypes=text/html",
        ];

        var run = await CompareAsync([.. rules, "--pipeline", "post"]);

        AssertRun(0, "follows Rules:0 (*): at most 9 characters.", run);
        AssertRun(0, "1 same, 0 gained, 0 weak, 0 failed, 1 not compared", run);
        AssertRun(0, "0 not compared", await CompareAsync(rules));
        AssertRun(2, "MaxIndexedChars", await CompareAsync("--Rules:0:Pipeline=*", "--Rules:0:MaxIndexedChars=many"));
    }

    [Fact]
    public async Task A_429_is_waited_out_but_a_file_that_is_too_large_or_gets_no_answer_is_not_sent_again()
    {
        var busy = 0;
        await using var cluster = await ClusterAsync(request =>
            FileOf(request) switch
            {
                "Busy" when ++busy == 1 => 429,
                "Large" => 413,
                "Poison" => 502,
                _ => null,
            }
        );
        foreach (var text in new[] { "Busy", "Large", "Poison", "Tern" })
        {
            Write($"{text}.txt", text);
        }

        Write("Film.txt", new string('x', 1_000_001));

        var run = await CompareAsync("--max-mb", "1");

        AssertRun(1, "2 same, 0 gained, 0 weak, 0 failed, 3 not compared", run);
        Assert.Matches(
            "Poison.txt: The cluster answered 502.*\n  Film.txt: .*--max-mb.*\n  Large.txt: .*413",
            run.Output
        );
        Assert.Equal(["Busy", "Busy", "Large", "Poison", "Tern"], cluster.Seen.Select(FileOf).OfType<string>());
    }

    [Fact]
    public async Task A_cluster_that_stops_answering_leaves_the_report_so_far()
    {
        await using var cluster = await ClusterAsync(request => FileOf(request) == "Flood" ? 503 : null);
        Write("a.txt", "Ebb");
        for (var number = 0; number < 5; number++)
        {
            Write($"b{number}.txt", "Flood");
        }

        var run = await CompareAsync();

        AssertRun(1, "The run stopped after 3 of 6 files: For 3 files in a row", run);
        AssertRun(1, "The last file was b2.txt.", run);
        AssertRun(1, "1 same, 0 gained, 0 weak, 0 failed, 2 not compared", run);
    }

    [Fact]
    public async Task Ctrl_C_leaves_the_report_so_far()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It has no signals.");
        await using var cluster = await ClusterAsync();
        var answer = cluster.Intercept;
        var release = new TaskCompletionSource<(int, string)?>();
        cluster.Intercept = request => FileOf(request) == "Flood" ? release.Task : answer(request);
        Write("files/a.txt", "Ebb");
        Write("files/b.txt", "Flood");
        var start = Compare("files", "--html", "report.html");
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var compare = Process.Start(start)!;

        await Eventually.HoldsAsync(() => cluster.Seen.Any(request => FileOf(request) == "Flood"));

        // A shell has its background jobs ignore SIGINT. The program takes SIGTERM the same way.
        await ProxyProcess.SignalAsync("TERM", compare.Id);
        var output = await compare.StandardOutput.ReadToEndAsync().WaitAsync(Api.Patience);
        await compare.WaitForExitAsync();
        release.SetResult((503, "{}"));

        AssertRun(130, "The run stopped after 1 of 2 files: Interrupted.\n1 same", (compare.ExitCode, output));
        Assert.Contains("stopped after 1 of 2 files", File.ReadAllText(At("report.html")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_engine_itself_is_compared_with_if_it_has_the_processor_and_a_proxy_never_is()
    {
        Write("a.txt", "Ebb");
        var hasProcessor = (await Engine.GetAsync("/_nodes/ingest")).Body.Contains(
            "\"attachment\"",
            StringComparison.Ordinal
        );

        Url = Engine.Url;
        AssertRun(hasProcessor ? 0 : 1, hasProcessor ? "1 same" : "has no attachment processor", await CompareAsync());
        Url = Proxy.Url;
        AssertRun(1, "is an ingest-proxy", await CompareAsync());
    }

    [Fact]
    public async Task It_takes_the_credentials_and_the_trust_of_the_settings()
    {
        Write("a.txt", "Ebb");
        using var certificate = Certificates.Server(null);
        await using var cluster = await Relay.StartAsync(Engine, host =>
            host.ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0, port => port.UseHttps(certificate)))
        );
        StandIn(cluster, request => request.Authorization == "ApiKey c2VjcmV0" ? null : 401);
        var trust = $"--Upstream:Fingerprint={certificate.GetCertHashString(HashAlgorithmName.SHA256)}";

        AssertRun(1, "Upstream:CaFile", await CompareAsync());
        AssertRun(1, "Upstream:ApiKey", await CompareAsync(trust));
        AssertRun(0, "1 same", await CompareAsync(trust, "--Upstream:ApiKey", "c2VjcmV0"));
    }

    [Fact]
    public async Task A_page_that_cannot_be_written_or_a_folder_without_files_is_found_out_before_any_work()
    {
        await using var cluster = await ClusterAsync();
        Write("a.txt", "Ebb");

        AssertRun(1, "cannot be written", await CompareAsync("--html", "absent/report.html"));
        AssertRun(1, "no file to compare", await CompareAsync("--include", "*.pdf", "--html", "report.html"));

        Assert.Empty(cluster.Seen.Select(FileOf).OfType<string>());
        Assert.False(File.Exists(At("report.html")));
    }

    /// <returns>Null unless the request holds one of the folder's files.</returns>
    private static string? FileOf(SeenRequest request)
    {
        if (!request.Has("_simulate"))
        {
            return null;
        }

        var text = Encoding.UTF8.GetString(
            Convert.FromBase64String((string)JsonNode.Parse(request.Bytes)!["docs"]![0]!["_source"]!["data"]!)
        );
        return text == "Is the tide in?" ? null : text;
    }

    private ProcessStartInfo Compare(string folder, params string[] options) =>
        new(ProxyProcess.Program, ["compare", folder, "--url", $"{Url}", .. options]) { WorkingDirectory = Folder };

    private Task<(int Status, string Output)> CompareAsync(params string[] options) =>
        ProxyProcess.RunAsync(Compare(Folder, options));

    private async Task<Relay> ClusterAsync(Func<SeenRequest, int?>? refusal = null) =>
        StandIn(await Relay.StartAsync(Engine), refusal ?? (_ => null));

    private Relay StandIn(Relay relay, Func<SeenRequest, int?> refusal)
    {
        Url = relay.Url;
        relay.Refuse(refusal);
        var refuse = relay.Intercept;
        relay.Intercept = async request =>
            await refuse(request) ?? (request.Has("_simulate") ? await SimulateAsync(request) : null);
        return relay;
    }

    private async Task<(int, string)?> SimulateAsync(SeenRequest request)
    {
        var body = JsonNode.Parse(request.Bytes)!;
        var steps = body["pipeline"]!["processors"]!;
        steps[0] = new JsonObject
        {
            ["script"] = new JsonObject { ["source"] = Script, ["params"] = steps[0]!["attachment"]!.DeepClone() },
        };
        var answer = await Engine.PostAsync(request.Target, body.ToJsonString());
        return (answer.Status, answer.Body);
    }
}
