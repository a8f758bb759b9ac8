using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class IndexTests(TestBed bed) : FolderTest(bed)
{
    [Fact]
    public async Task A_second_run_sends_only_what_changed_even_if_size_and_time_are_the_same()
    {
        await using var relay = await RelayAsync();
        File.WriteAllBytes(At("tides.pdf"), Samples.Pdf("High water"));
        Write("sub/menu.txt", "Fish soup");
        AssertRun(0, $"Sent 2 of 2 files, 0.0 of 0.0 MB\n{Counts(indexed: 2)}", await IndexAsync());

        relay.Forget();
        AssertRun(0, Counts(unchanged: 2), await RunAsync("index", "./"));
        Assert.DoesNotContain(relay.Seen, request => request.Has("_bulk") || request.Method == "PUT");

        var time = File.GetLastWriteTimeUtc(At("sub/menu.txt"));
        Write("sub/menu.txt", "Leek soup");
        File.SetLastWriteTimeUtc(At("sub/menu.txt"), OperatingSystem.IsLinux() ? time : time.AddSeconds(1));
        AssertRun(0, Counts(indexed: 1, unchanged: 1), await IndexAsync());
        var stored = await Engine.GetAsync($"/{Name}/_search?q=file.name:menu.txt");
        Assert.Equal(
            ("Leek soup", "9"),
            (stored.Text("hits.hits.0._source.attachment.content"), stored.Text("hits.hits.0._source.file.size"))
        );
        Assert.Null(stored["hits.hits.0._source.data"]);
    }

    [Fact]
    public async Task A_charset_reaches_the_files_of_an_index_that_was_made_without_one()
    {
        File.WriteAllBytes(At("bill.txt"), [0xD1, 0xD7, 0xC5, 0xD2]);
        await IndexAsync();

        AssertRun(0, Counts(indexed: 1), await IndexAsync("--charset", "windows-1251"));

        Assert.Equal(
            "СЧЕТ",
            (await Engine.GetAsync($"/{Name}/_search")).Text("hits.hits.0._source.attachment.content")
        );
        AssertRun(0, Counts(unchanged: 1), await IndexAsync("--charset", "Windows-1251"));
    }

    [Fact]
    public async Task More_files_than_a_bulk_or_a_page_holds_are_all_remembered()
    {
        for (var number = 0; number < 1010; number++)
        {
            Write($"{number}.txt", "");
        }

        AssertRun(0, Counts(indexed: 1010), await IndexAsync());
        AssertRun(0, Counts(unchanged: 1010), await IndexAsync("--delete-missing"));
    }

    [Fact]
    public async Task A_locked_file_loses_its_old_text_and_is_reported_each_time_but_sent_once()
    {
        await using var relay = await RelayAsync();
        File.WriteAllBytes(At("secret.pdf"), Samples.Pdf("Formerly open"));
        await IndexAsync();
        File.WriteAllBytes(At("secret.pdf"), Samples.LockedPdf);
        Write("plain.txt", "Ebb");

        var first = await IndexAsync();
        relay.Forget();
        var second = await IndexAsync();

        AssertRun(1, Counts(indexed: 1, failed: 1), first);
        AssertRun(1, Counts(unchanged: 1, failed: 1), second);
        Assert.All([first, second], run => Assert.Matches("failed: secret.pdf: .*password", run.Output));
        Assert.DoesNotContain(relay.Seen, request => request.Has("_bulk"));
        Assert.Empty(await FindAsync("formerly"));
        Assert.Equal(["secret.pdf"], await FindAsync("secret"));
        await IndexAsync("--retry-failed");
        Assert.Contains(relay.Seen, request => request.Has($"_bulk?pipeline={Name}"));
    }

    [Fact]
    public async Task A_truncated_file_is_named_and_goes_again_when_the_limit_is_raised()
    {
        Write("long.txt", "The ferry leaves at nine");
        Write("short.txt", "Ebb");

        AssertRun(0, "truncated: long.txt: Only 9 characters", await IndexAsync("--indexed-chars", "9"));
        AssertRun(0, Counts(unchanged: 2, truncated: 1), await IndexAsync("--indexed-chars", "9"));
        AssertRun(0, Counts(indexed: 1, unchanged: 1), await IndexAsync());
        Assert.Equal(["long.txt"], await FindAsync("nine"));
    }

    [Fact]
    public async Task Deleting_spares_other_folders_and_excluded_files()
    {
        foreach (var path in new[] { "a/gone.txt", "a/kept.txt", "a/old.log", "a/drafts/x.txt", "a2/gone.txt" })
        {
            Write(path, "Ebb");
        }

        await RunAsync("index", "a");
        await RunAsync("index", "a2");
        foreach (var path in new[] { "a/gone.txt", "a/old.log", "a/drafts/x.txt" })
        {
            File.Delete(At(path));
        }

        AssertRun(0, Counts(unchanged: 1), await RunAsync("index", "a"));
        AssertRun(0, "to delete: gone.txt", await RunAsync("index", "a", "--delete-missing", "--dry-run"));
        var run = await RunAsync("index", "a", "--delete-missing", "--include", "*.TXT", "--exclude", "drafts");

        AssertRun(0, Counts(unchanged: 1, deleted: 1), run);
        Assert.Equal(["a/drafts/x.txt", "a/kept.txt", "a/old.log", "a2/gone.txt"], await StoredAsync());
    }

    [Fact]
    public async Task An_empty_or_absent_folder_deletes_nothing()
    {
        Write("drive/a.txt", "Ebb");
        await RunAsync("index", "drive");

        File.Delete(At("drive/a.txt"));
        AssertRun(1, "nothing is deleted", await RunAsync("index", "drive", "--delete-missing"));
        Directory.Delete(At("drive"));
        AssertRun(1, "cannot be read", await RunAsync("index", "drive", "--delete-missing"));

        Assert.Equal(["drive/a.txt"], await StoredAsync());
    }

    [Fact]
    public async Task A_dry_run_names_the_files_and_creates_nothing()
    {
        Write("a.txt", "Ebb");

        AssertRun(0, "to send: a.txt\n1 to send", await IndexAsync("--dry-run"));

        (await Engine.GetAsync($"/{Name}")).Expect(404);
        (await Engine.GetAsync($"/_ingest/pipeline/{Name}*")).Expect(404);
    }

    [Fact]
    public async Task Odd_names_are_indexed_and_links_and_pipes_are_skipped()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only there can a name be any bytes.");
        const string Script = """echo acute > $'caf\xe9'; echo grave > $'caf\xe8'; ln -s . loop; mkfifo $'pipe\e[2J'""";
        AssertRun(
            0,
            "",
            await ProxyProcess.RunAsync(new ProcessStartInfo("bash", ["-ec", Script]) { WorkingDirectory = Folder })
        );
        Write("[red]\"a\"\n%0041\\.txt", "quoted");

        AssertRun(
            0,
            $"skipped: pipe\\u001b[2J: It is not a regular file.\n{Counts(indexed: 3, skipped: 2)}",
            await IndexAsync()
        );
        AssertRun(0, Counts(unchanged: 3, skipped: 2), await IndexAsync("--delete-missing"));
        Assert.Equal(["caf\uFFFD"], await FindAsync("grave"));
        Assert.Equal(["[red]\"a\"\n%0041\\.txt"], await FindAsync("quoted"));
    }

    [Theory]
    [InlineData("""{"_meta":{"ingest_proxy_format":2}}""", "Upgrade ingest-proxy")]
    [InlineData("""{"properties":{"file":{"type":"long"}}}""", "was not made by ingest-proxy index FOLDER")]
    public async Task An_index_of_a_later_format_or_of_another_program_is_left_alone(string mapping, string complaint)
    {
        Write("a.txt", "Ebb");
        (await Engine.PutAsync($"/{Name}", $$"""{"mappings":{{mapping}}}""")).Expect(200);

        AssertRun(1, complaint, await IndexAsync());
        AssertRun(1, complaint, await RunAsync("search", "ebb"));

        Answer.AssertJson(mapping, (await Engine.GetAsync($"/{Name}/_mapping"))[$"{Name}.mappings"]);
    }

    [Fact]
    public async Task An_existing_pipeline_is_kept_and_one_that_reads_no_file_stores_none()
    {
        const string Step = """{"set":{"field":"shelf","value":4}}""";
        Write("a.txt", "Ebb");
        await StoreAsync(Step, suffix: "-attachment");

        AssertRun(1, Counts(failed: 1), await IndexAsync());

        Answer.AssertJson(
            Pipeline(Step),
            (await Proxy.GetAsync($"/_ingest/pipeline/{Name}-attachment"))[$"{Name}-attachment"]
        );
        Assert.Empty(await StoredAsync());
    }

    [Fact]
    public async Task Watching_follows_new_and_deleted_files()
    {
        Write("a.txt", "Ebb");
        var start = Command("index", Folder, "--watch", "--delete-missing");
        start.RedirectStandardOutput = true;
        using var watch = Process.Start(start)!;
        try
        {
            await Eventually.HoldsAsync(async () => await StoredAsync() is ["a.txt"]);
            Write("new/b.txt", "Flood");
            File.Delete(At("a.txt"));
            await Eventually.HoldsAsync(async () => await StoredAsync() is ["new/b.txt"]);
        }
        finally
        {
            watch.Kill();
        }
    }
}
