using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class AdoptAndRestoreTests(TestBed bed) : MovingTest(bed)
{
    private const string Upper = """{"uppercase":{"field":"attachment.content"}}""";

    [Fact]
    public async Task Adopting_gives_the_cluster_its_tail_and_restoring_leaves_the_pipeline_as_it_was()
    {
        await StoreAsync(Extract, suffix: "-file");
        (
            await Engine.PutAsync(
                $"/_ingest/pipeline/{Name}",
                $$$"""
                {"description":"Grüße","version":7,"processors":[{{{CallFile}}},{{{Upper}}}],"on_failure":[{"set":{"field":"e","value":1.5}}]}
                """
            )
        ).Expect(200);
        var before = await HeldAsync();

        AssertHas(
            await RunAsync(0, "pipelines adopt", "--dry-run", $"{Name}*"),
            "would be adopted: P: ",
            "1 would be adopted, 1 unchanged"
        );
        Assert.Equal(before, await HeldAsync());

        AssertHas(
            await RunAsync(0, "pipelines adopt", $"{Name}*"),
            "adopted: P: 1 step in the proxy, 1 in the cluster\n"
        );
        var adopted = await HeldAsync();
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        (await WriteAsync(WithFile("ebb"), through: proxy.Api)).Expect(201);
        Assert.Contains("\"ebb\"", relay.Seen[^1].Body, StringComparison.Ordinal);
        await AssertStoredAsync("""{"attachment":{"content":"EBB"}}""");
        AssertHas(await RunAsync(0, "pipelines adopt", Name), "0 adopted, 1 unchanged");

        AssertHas(await RunAsync(0, "pipelines restore", "--dry-run", Name), "would be restored: P\n");
        Assert.Equal(adopted, await HeldAsync());
        AssertHas(await RunAsync(0, "pipelines restore", Name), "1 restored, 0 unchanged");
        Answer.AssertJson(before, JsonNode.Parse(await HeldAsync()));
    }

    [Fact]
    public async Task A_stored_form_whose_tail_has_come_to_call_an_extraction_step_is_split_anew()
    {
        await StoreAsync(Upper, suffix: "-file");
        await StoreAsync($$$"""{"xml":{"field":"feed"}},{{{CallFile}}},{{{Upper}}}""");
        await StoreAsync(Extract, suffix: "-file");

        AssertHas(
            await RunAsync(0, "pipelines adopt", Name),
            "2 steps in the proxy, 1 in the cluster; "
                + "if a write bypasses the proxy and has a file, the cluster refuses it"
        );
    }

    [Fact]
    public async Task An_original_that_the_cluster_cannot_run_is_named_and_kept_while_the_others_are_restored()
    {
        await StoreAsync("""{"xml":{"field":"feed"}}""", suffix: "-file");
        await StoreAsync(CallFile, suffix: "-later");
        var before = await HeldAsync("-file");
        string[] failure =
        [
            "failed: P-file: the cluster cannot run the original, so the stored form stays (delete the pipeline, ",
            "[xml]",
            "1 failed",
        ];

        AssertHas(await RunAsync(1, "pipelines restore", "--dry-run", $"{Name}*"), failure);
        AssertHas(await RunAsync(1, "pipelines restore", $"{Name}*"), [.. failure, "restored: P-later\n"]);

        Assert.Equal(before, await HeldAsync("-file"));
        Assert.DoesNotContain("ingest-proxy", await HeldAsync("-later"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_pipeline_that_somebody_changes_meanwhile_is_not_overwritten()
    {
        await StoreAsync(Extract, suffix: "-file");
        await StoreAsync(CallFile, through: Engine);
        await using var relay = await Relay.StartAsync(Engine);
        Url = relay.Url;
        relay.Intercept = async request =>
        {
            if (request.Has("-file"))
            {
                await StoreAsync(Upper, through: Engine);
            }

            return null;
        };

        AssertHas(
            await RunAsync(1, "pipelines adopt", Name),
            "failed: P: it was changed or deleted while this command ran"
        );

        Assert.DoesNotContain(relay.Seen, request => request.Method == "PUT");
    }

    // Only Elasticsearch adds dates to a pipeline, and only it has managed ones, so the relay answers for it.
    [Fact]
    public async Task A_managed_pipeline_is_adopted_only_by_its_id_and_without_the_clusters_own_dates()
    {
        await using var relay = await Relay.StartAsync(Engine);
        Url = relay.Url;
        var held =
            $$$"""{"{{{Name}}}":{"processors":[{{{Extract}}}],"_meta":{"managed":true},"created_date_millis":1}}""";
        relay.Intercept = request =>
            Task.FromResult<(int, string)?>(
                request.Has("_ingest") ? (200, request.Method == "GET" ? held : "{}") : null
            );

        AssertHas(await RunAsync(0, "pipelines adopt"), "skipped: P: it is managed");
        AssertHas(await RunAsync(0, "pipelines adopt", Name), "1 adopted");

        var written = Assert.Single(relay.Seen, request => request.Method == "PUT").Body;
        Assert.Contains("\"managed\":true", written, StringComparison.Ordinal);
        Assert.DoesNotContain("created_date", written, StringComparison.Ordinal);
    }

    // The test's engine has no attachment processor, so the relay takes the form that keeps it, and shows it from then
    // on.
    [Fact]
    public async Task Fallback_is_warned_of_beside_a_rule_and_is_taken_out_once_it_is_turned_off()
    {
        await using var relay = await Relay.StartAsync(Engine);
        Url = relay.Url;
        var held = Pipeline(Extract);
        relay.Intercept = request =>
        {
            if (request.Method == "PUT")
            {
                held = request.Body;
            }

            var isOurs = request.Has("_ingest") && request.Method != "POST";
            return Task.FromResult<(int, string)?>(isOurs ? (200, $$"""{"{{Name}}":{{held}}}""") : null);
        };
        const string Fallback = "--Pipelines:ClusterFallback=true",
            Warning = "rules do not apply to a file that the cluster parses itself";
        string[] rule = ["--Rules:0:Pipeline=*", "--Rules:0:Ocr=false"];

        AssertHas(
            await RunAsync(0, "pipelines adopt", Fallback),
            "if a write bypasses the proxy, the cluster parses its file itself (fallback)"
        );
        AssertHas(
            await RunAsync(0, "check", [.. rule, Fallback]),
            $"{Warning}; set Pipelines:ClusterFallback=false and run"
        );
        AssertHas(await RunAsync(0, "check", rule), $"{Warning}; run \"ingest-proxy pipelines adopt\"");
        AssertHas(
            await RunAsync(0, "pipelines adopt"),
            "if a write bypasses the proxy and has a file, the cluster refuses it"
        );
        Assert.DoesNotContain(Warning, await RunAsync(0, "check", rule), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_missing_privilege_or_a_pattern_that_fits_nothing_is_an_error()
    {
        await StoreAsync(Extract);
        await using var relay = await Relay.StartAsync(Engine);
        Url = relay.Url;
        relay.Refuse(request => request.Method == "PUT" ? 403 : null);

        AssertHas(await RunAsync(1, "pipelines restore", Name), "the credentials lack the manage_pipeline privilege");
        AssertHas(await RunAsync(1, "pipelines restore", $"{Name}-x*"), "No pipeline has an id that matches P-x*.");
    }
}
