using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class CheckTests(TestBed bed) : MovingTest(bed)
{
    [Fact]
    public async Task Each_step_is_given_with_its_place_and_the_reason_and_nothing_is_written()
    {
        await StoreAsync("""{"trim":{"field":"title","if":"ctx.title.toLowerCase() == 'a'"}}""", suffix: "-tidy");
        await StoreAsync(
            $$$"""
            {"lowercase":{"field":"kind"}},
            {"pipeline":{"name":"{{{Name}}}-tidy"}},
            {"foreach":{"field":"files","processor":{"attachment":{"field":"_ingest._value.data","tag":"read",
              "on_failure":[{"set":{"field":"_ingest.note","value":"bad"}}] } } }},
            {"remove":{"field":"files"}},
            {"set":{"field":"note","value":"{{_ingest.note}}"}},
            {"script":{"source":"ctx.n = 1"}}
            """,
            onFailure: """{"set":{"field":"failed","value":true}}"""
        );
        await using var relay = await Relay.StartAsync(Engine);
        Url = relay.Url;

        var output = await RunAsync(
            0,
            "check",
            $"{Name}*",
            "--Rules:0:Pipeline=test-*",
            "--Rules:0:MaxIndexedChars=500"
        );

        AssertHas(
            output,
            "ok: Rules:0 (test-*): at most 500 characters\n",
            "ok: can read pipelines (read_pipeline)\n",
            "Pipeline P: in the stored form\n",
            " 1 lowercase delegated it comes before step 3; the proxy has no lowercase processor\n",
            " 2.1 trim proxy it is part of step 2; its condition needs the cluster\n",
            " 3 foreach proxy it holds or calls an extraction step\n",
            " 3.1 attachment [read] proxy it is an extraction step\n",
            " 3.1.on_failure.1 set proxy it is part of step 3.1\n",
            " 4 remove proxy it removes the file",
            " 5 set proxy it reads an _ingest value that was set in the proxy\n",
            " 6 script cluster it comes after the steps that need the proxy\n",
            " on_failure.1 set proxy if a step fails in the proxy; if one fails in the cluster, it runs there\n",
            "ok: if a write bypasses the proxy and has a file, the cluster refuses it\n",
            "Pipeline P-tidy: runs in the cluster\n",
            "\n0 problems"
        );
        Assert.All(relay.Seen, request =>
            Assert.True(request.Method == "GET" || request.Has("_simulate"), request.Target)
        );
    }

    [Fact]
    public async Task What_runs_wholly_through_the_proxy_or_calls_nothing_is_warned_of()
    {
        await StoreAsync(Extract, suffix: "-file");
        await StoreAsync(CallFile + """,{"uppercase":{"field":"a"}},{"pipeline":{"name":"absent"}}""", through: Engine);
        await StoreAsync("""{"trim":{"field":"a"}}""", suffix: "-first");
        await CreateIndexAsync(null, Name);
        await CreateIndexAsync($"{Name}-first", $"{Name}-file", "-other");

        AssertHas(
            await RunAsync(0, "check", Name, $"{Name}-first"),
            "Pipeline P: not adopted\n",
            " 2 uppercase delegated the pipeline is not adopted yet",
            "warning: every step goes through the proxy; run \"ingest-proxy pipelines adopt\"",
            "warning: this is the final pipeline of P, which the cluster always runs itself",
            "warning: this pipeline calls the pipeline absent, which does not exist",
            " 1 trim cluster the proxy leaves this pipeline alone\n",
            "warning: for writes to P-other, every step goes through the proxy, "
                + "because the final pipeline there has an extraction step",
            "0 problems, 4 warnings"
        );
    }

    [Fact]
    public async Task Adopting_is_not_advised_where_it_would_leave_the_cluster_no_tail()
    {
        await StoreAsync(Extract, suffix: "-file");
        await StoreAsync(CallFile, through: Engine);

        var output = await RunAsync(0, "check", Name);

        AssertHas(output, "Pipeline P: not adopted\n");
        Assert.DoesNotContain("pipelines adopt", output, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_head_that_was_edited_on_the_cluster_is_a_problem_and_an_id_cannot_steer_the_terminal()
    {
        await StoreAsync(Extract, suffix: "%1B%5B2J");
        var stored = (await Engine.GetAsync($"/_ingest/pipeline/{Name}*")).Json.AsObject().Single().Value![
            "processors"
        ]!.ToJsonString();
        var edited = stored.Replace("boolean", "string");
        (await Engine.PutAsync($"/_ingest/pipeline/{Name}%1B%5B2J", $$"""{"processors":{{edited}}}""")).Expect(200);

        var output = await RunAsync(1, "check", $"{Name}*");

        AssertHas(output, "problem: pipeline [P\\u001b[2J] was edited on the cluster", "1 problem");
        Assert.DoesNotContain('\e', output);
    }

    [Theory]
    [InlineData(
        "/_index_template",
        403,
        "cannot read the templates of an index that does not exist yet: the credentials lack the monitor"
    )]
    [InlineData("/_settings", 403, "the credentials lack the view_index_metadata privilege")]
    [InlineData("/_ingest", 403, "cannot read pipelines: the credentials lack the read_pipeline privilege")]
    [InlineData("/", 401, "the cluster wants valid credentials")]
    public async Task A_missing_privilege_is_named(string route, int status, string problem)
    {
        await StoreAsync(Extract);
        await using var relay = await Relay.StartAsync(Engine);
        relay.Refuse(request =>
            request.Authorization != "ApiKey a2V5" ? 500
            : request.Has(route) ? status
            : null
        );
        Url = relay.Url;

        AssertHas(await RunAsync(1, "check", "--Upstream:ApiKey=a2V5", Name), problem);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("pipelines restore")]
    public async Task A_url_that_is_a_proxy_or_does_not_answer_is_an_error(string command)
    {
        Url = Proxy.Url;
        AssertHas(await RunAsync(1, command, Name), "is an ingest-proxy. Give the cluster's own URL.");

        await using (var gone = await Relay.StartAsync(Engine))
        {
            Url = gone.Url;
        }

        AssertHas(await RunAsync(1, command, Name), "cannot reach the cluster");
    }
}
