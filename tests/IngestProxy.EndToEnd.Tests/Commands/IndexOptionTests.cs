using System.Diagnostics;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

/// <summary>How files are read, what a change of that sends again, and what the summary says is missing.</summary>
public sealed class IndexOptionTests(TestBed bed) : FolderTest(bed)
{
    private const string Scan = "tests/IngestProxy.Extraction.Tests/Samples/Images/scan.png";

    // The pipeline and the fields of the file in an index of the first release, which stay as they are here.
    private const string FirstStep = """
        {"attachment":{"field":"data","remove_binary":true,"resource_name":"file.name","indexed_chars_field":"file.indexed_chars",
         "properties":["content","content_type","title","author","keywords","date","modified","language","truncated"]}}
        """;

    [Fact]
    public async Task The_summary_names_files_without_text_or_with_gaps_and_says_what_would_help()
    {
        File.Copy(Path.Combine(Checkout.Root, Scan), At("scan.png"));
        File.WriteAllBytes(At("post.zip"), Samples.Zip(("a.txt", [.. "Ebb"u8]), ("b.pdf", Samples.LockedPdf)));
        Write("blank.txt", " \n");
        Write("fine.txt", "Ebb");

        foreach (var run in new[] { await IndexAsync(), await IndexAsync() })
        {
            AssertRun(
                0,
                "no text: blank.txt: No words were found in it.\nno text: scan.png: "
                    + "It is or holds a picture or a scan, which --ocr",
                run
            );
            AssertRun(0, "gaps: post.zip: A file inside it is locked.", run);
            AssertRun(0, "2 with no text and 1 more with gaps", run);
        }

        var summary = JsonNode.Parse((await IndexAsync("--json", "--force")).Output)!;
        Assert.Equal((4, 2, 1), ((int)summary["indexed"]!, (int)summary["no_text"]!, (int)summary["gaps"]!));
        Assert.Equal(
            ("post.zip", "locked"),
            ((string?)summary["files"]![2]!["path"], (string?)summary["files"]![2]!["gaps"]![0])
        );
    }

    [Fact]
    public async Task Turning_ocr_on_sends_only_the_files_that_it_can_read_and_leaving_it_off_takes_nothing_away()
    {
        File.Copy(Path.Combine(Checkout.Root, Scan), At("scan.png"));
        File.WriteAllBytes(At("tides.pdf"), Samples.Pdf("High water"));
        Write("fine.txt", "Ebb");
        await IndexAsync();

        var run = await IndexAsync("--ocr");

        Assert.SkipWhen(run.Output.Contains("Tesseract", StringComparison.Ordinal), "Tesseract is missing.");
        AssertRun(0, Counts(indexed: 1, unchanged: 2), run);
        Assert.DoesNotContain("no text", run.Output, StringComparison.Ordinal);
        AssertRun(0, Counts(unchanged: 3), await IndexAsync("--ocr"));
        AssertRun(0, Counts(unchanged: 3), await IndexAsync());
    }

    [Fact]
    public async Task With_passages_a_hit_cites_its_page_and_headings()
    {
        File.Copy(Path.Combine(Checkout.Root, "docs/examples/pilot.pdf"), At("pilot.pdf"));
        File.WriteAllBytes(At("post.zip"), Samples.Zip(("fuel.pdf", Samples.Pdf("Petrol is sold."))));
        Write("empty.txt", "");
        await IndexAsync();

        AssertRun(0, Counts(indexed: 2, unchanged: 1), await IndexAsync("--passages"));

        AssertRun(
            0,
            $"{At("pilot.pdf")}, page 2, Pilot book > Berths\n  ## Berths\n  Depths are",
            await RunAsync("search", "diesel")
        );
        AssertRun(0, $"{At("post.zip")} > fuel.pdf, page 1\n", await RunAsync("search", "petrol"));
        var passage = JsonNode.Parse((await RunAsync("search", "berths", "diesel", "--json")).Output)!["passages"]![0]!;
        Assert.Equal(
            (2, "Berths", "Diesel"),
            ((int)passage["page"]!, (string?)passage["headings"]![1], (string?)passage["matches"]![1])
        );
        AssertRun(0, Counts(unchanged: 3), await IndexAsync("--passages"));
        AssertRun(0, Counts(indexed: 2, unchanged: 1), await IndexAsync("--passage-chars", "100"));
    }

    [Fact]
    public async Task Further_properties_are_stored_and_can_be_searched()
    {
        File.WriteAllBytes(At("tides.pdf"), Samples.Pdf("High water"));
        await IndexAsync();

        AssertRun(
            0,
            Counts(indexed: 1),
            await IndexAsync("--properties", "pages,page_texts,mail,embedded,metadata,markdown,sha256")
        );

        Assert.Equal("1", (await Engine.GetAsync($"/{Name}/_count?q=attachment.pages:1")).Text("count"));
        Assert.Equal(["tides.pdf"], await FindAsync("water"));
        AssertRun(0, Counts(unchanged: 1), await IndexAsync("--properties", "pages"));
    }

    [Theory]
    [InlineData("""{"set":{"field":"attachment.title","value":"Shelved"}}""")]
    [InlineData($$$"""{{{Extract}}},{"set":{"field":"attachment.title","value":"Shelved"}}""")]
    public async Task A_named_pipeline_runs_whether_or_not_it_reads_the_file_and_stays_as_it_is(string steps)
    {
        Write("a.txt", "Ebb");
        await IndexAsync();
        await StoreAsync(steps, suffix: "-mine");

        AssertRun(0, Counts(indexed: 1), await IndexAsync("--pipeline", $"{Name}-mine"));
        AssertRun(0, Counts(unchanged: 1), await IndexAsync("--pipeline", $"{Name}-mine"));
        AssertRun(0, Counts(indexed: 1), await IndexAsync("--pipeline", $"{Name}-mine", "--passages"));

        Assert.Equal(["a.txt"], await FindAsync("shelved ebb"));
        Answer.AssertJson(Pipeline(steps), (await Proxy.GetAsync($"/_ingest/pipeline/{Name}-mine"))[$"{Name}-mine"]);
        AssertRun(1, "There is no pipeline absent", await IndexAsync("--pipeline", "absent"));
    }

    [Fact]
    public async Task An_index_of_the_first_release_is_searched_sends_nothing_again_and_can_gain_passages()
    {
        Write("a.txt", "Ebb and flood");
        await IndexAsync();
        await MakeAsFirstReleaseDidAsync();

        Assert.Equal(["a.txt"], await FindAsync("flood"));
        AssertRun(0, Counts(unchanged: 1), await IndexAsync());
        Write("b.txt", "Slack water");
        AssertRun(0, Counts(indexed: 1, unchanged: 1), await IndexAsync());
        AssertRun(0, Counts(indexed: 2), await IndexAsync("--passages"));
        AssertRun(0, Counts(unchanged: 2), await IndexAsync("--passages"));
        Assert.Equal(
            "1",
            (await Engine.GetAsync($"/{Name}/_mapping")).Text($"{Name}.mappings._meta.ingest_proxy_format")
        );
    }

    [Fact]
    public async Task A_key_that_may_change_neither_mapping_nor_pipeline_still_fills_an_index_of_the_first_release()
    {
        Write("a.txt", "Ebb");
        await IndexAsync();
        await MakeAsFirstReleaseDidAsync();
        await using var relay = await RelayAsync();
        relay.Refuse(request => request.Method == "PUT" ? 403 : null);
        Write("b.txt", "Flood");

        AssertRun(0, Counts(indexed: 1, unchanged: 1), await IndexAsync());
        AssertRun(0, Counts(unchanged: 2), await IndexAsync());
    }

    [Fact]
    public async Task What_programs_leave_in_a_folder_is_left_out_unless_it_is_asked_for()
    {
        foreach (var path in new[] { "a.txt", ".git/HEAD", "sub/~$a.docx", ".~lock.a.odt#", "sub/.DS_Store", ".notes" })
        {
            Write(path, "Ebb");
        }

        await IndexAsync();

        Assert.Equal([".notes", "a.txt"], await StoredAsync());
        AssertRun(0, Counts(indexed: 4, unchanged: 2), await IndexAsync("--no-default-excludes"));
    }

    [Fact]
    public async Task Watching_reports_a_failure_once()
    {
        File.WriteAllBytes(At("secret.pdf"), Samples.LockedPdf);
        var start = Command("index", Folder, "--watch");
        start.RedirectStandardOutput = true;
        using var watch = Process.Start(start)!;
        try
        {
            var first = await ReadUntilAsync(watch, "Watching");
            Write("b.txt", "Flood");
            var later = await ReadUntilAsync(watch, "1 indexed");

            Assert.Contains(first, line => line.StartsWith("failed: secret.pdf", StringComparison.Ordinal));
            Assert.DoesNotContain(later, line => line.Contains("secret.pdf", StringComparison.Ordinal));
        }
        finally
        {
            watch.Kill();
        }
    }

    [Theory]
    [InlineData("--pasages is not an option. Did you mean --passages?", "index", ".", "--pasages")]
    [InlineData("-ocr is not an option. Did you mean --ocr?", "extract", "a", "-ocr")]
    [InlineData("--upsteram is not an option. Did you mean --upstream?", "serve", "--upsteram=http://127.0.0.1:1")]
    [InlineData("--delete is not an option. Did you mean --delete-missing?", "index", ".", "--delete")]
    [InlineData("Did you mean markdown?", "extract", "a", "--properties", "markdwon")]
    public async Task A_mistyped_option_gets_a_suggestion(string complaint, params string[] arguments) =>
        AssertRun(2, complaint, await ProxyProcess.RunAsync(new ProcessStartInfo(ProxyProcess.Program, arguments)));

    [Fact]
    public async Task The_help_of_serve_speaks_only_of_serve()
    {
        var help = await ProxyProcess.RunAsync(new ProcessStartInfo(ProxyProcess.Program, ["serve", "--help"]));

        AssertRun(0, "ingest-proxy serve [options]\n", help);
        Assert.DoesNotContain("rguments", help.Output, StringComparison.Ordinal);
    }

    private static async Task<List<string>> ReadUntilAsync(Process command, string start)
    {
        List<string> lines = [];
        while (lines.LastOrDefault()?.StartsWith(start, StringComparison.Ordinal) != true)
        {
            lines.Add(
                await command.StandardOutput.ReadLineAsync().WaitAsync(Api.Patience) ?? throw new EndOfStreamException()
            );
        }

        return lines;
    }

    // Makes the index anew, without all that has been added since.
    private async Task MakeAsFirstReleaseDidAsync()
    {
        var index = (await Engine.GetAsync($"/{Name}"))[Name]!;
        var hit = (await Engine.GetAsync($"/{Name}/_search"))["hits.hits.0"]!;
        var fields = index["mappings"]!["properties"]!;
        fields["file"]!["properties"]!.AsObject().Remove("reading");
        fields["attachment"]!["properties"]!.AsObject().Remove("gaps");
        fields["attachment"]!["properties"]!["content"]!.AsObject().Remove("fields");
        hit["_source"]!["file"]!.AsObject().Remove("reading");

        (await Engine.DeleteAsync($"/{Name}")).Expect(200);
        var settings = index["settings"]!["index"]!["analysis"];
        (
            await Engine.PutAsync(
                $"/{Name}",
                $$"""{"settings":{"analysis":{{settings}} },"mappings":{{index["mappings"]}} }"""
            )
        ).Expect(200);
        (await Engine.PutAsync($"/{Name}/_doc/{hit["_id"]}?refresh", hit["_source"]!.ToJsonString())).Expect(201);
        await StoreAsync(FirstStep, suffix: "-attachment");
    }
}
