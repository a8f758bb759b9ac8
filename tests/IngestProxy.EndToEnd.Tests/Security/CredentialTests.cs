using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Security;

/// <summary>The engine has no security, so a relay checks the credentials in its place.</summary>
public sealed class CredentialTests(TestBed bed) : EngineTest(bed)
{
    private const string Own = "ApiKey own-secret",
        Admin = "ApiKey admin-secret",
        Writer = "ApiKey writer-secret",
        Stranger = "ApiKey none";

    [Fact]
    public async Task The_proxys_key_grants_a_writer_nothing_but_the_extraction()
    {
        await using var relay = await GuardAsync();
        await using var proxy = await TestBed.StartProxyAsync(
            relay.Url,
            "--Upstream:ApiKey=own-secret",
            "--Logging:LogLevel:Default=Debug"
        );
        var admin = proxy.Api.With("Authorization", Admin);
        var writer = proxy.Api.With("Authorization", Writer);
        await StoreAsync($$$"""{"uppercase":{"field":"tag"}},{{{Extract}}}""", through: admin);
        (await admin.GetAsync($"/_ingest/pipeline/{Name}")).Expect(200);
        relay.Forget();

        (await WriteAsync(WithFile("confidential", """ "tag":"a" """), through: writer)).Expect(201);

        await AssertStoredAsync("""{"tag":"A","attachment":{"content":"confidential"}}""");
        Assert.Equal(Writer, relay.Seen.Single(request => request.Has("/_doc/1")).Authorization);
        var documents = $$"""{"docs":[{"_source":{{WithFile("text", """ "tag":"a" """)}} }]}""";
        (await writer.GetAsync($"/_ingest/pipeline/{Name}")).Expect(403);
        (await writer.PutAsync($"/_ingest/pipeline/{Name}", Pipeline(Extract))).Expect(403);
        (await writer.PostAsync($"/_ingest/pipeline/{Name}/_simulate", documents)).Expect(403);
        (await writer.GetAsync($"/{Name}/_mapping")).Expect(403);
        (await writer.PutAsync($"/{Name}/_mapping", """{"properties":{"cv":{"type":"attachment"}}}""")).Expect(403);
        Assert.DoesNotMatch("secret|confidential", proxy.Log);
    }

    [Fact]
    public async Task Without_a_key_of_its_own_the_proxy_shares_nothing_between_callers()
    {
        await using var relay = await GuardAsync();
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Pipelines:ClusterFallback=false");
        var admin = proxy.Api.With("Authorization", Admin);
        var writer = proxy.Api.With("Authorization", Writer);
        await StoreAsync(Extract, through: admin);

        for (var round = 0; round < 2; round++)
        {
            Assert.True((await WriteAsync(WithFile("text"), through: admin)).Status < 300);
            var refused = await WriteAsync(WithFile("text"), "2", writer);

            Assert.True(refused.Status >= 400);
            Assert.Contains("privilege", refused.Headers["Warning"], StringComparison.Ordinal);
        }

        await AssertAbsentAsync("2");
        Assert.DoesNotContain("secret", proxy.Log, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/_doc", """{"cv":FILE}""")]
    [InlineData("/_update/1", """{"doc":{"cv":FILE}}""")]
    [InlineData("/_bulk", "{\"index\":{}}\n{\"cv\":FILE}\n")]
    [InlineData("", """{"pipeline":{"processors":[{"attachment":{"field":"cv"}}]},"docs":[{"_source":{"cv":FILE}}]}""")]
    public async Task No_parser_runs_for_a_caller_that_the_cluster_does_not_know(string route, string body)
    {
        await using var relay = await GuardAsync();
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:ApiKey=own-secret");
        (await Proxy.PutAsync($"/{Name}", """{"mappings":{"properties":{"cv":{"type":"attachment"}}}}""")).Expect(200);

        // A parser would fail on this with 400.
        var answer = await proxy
            .Api.With("Authorization", Stranger)
            .PostAsync(
                route == "" ? "/_ingest/pipeline/_simulate" : $"/{Name}{route}",
                body.Replace("FILE", "\"not * base64\"", StringComparison.Ordinal)
            );

        answer.Expect(401);
    }

    [Fact]
    public async Task A_step_that_depends_on_the_caller_runs_as_the_caller()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:ApiKey=own-secret");

        // The engine may lack the step, so the relay says that it is stored.
        var stored = $$"""{"{{Name}}":{{Pipeline($$"""{"set_security_user":{"field":"user"} },{{Extract}}""")}} }""";
        relay.Intercept = request =>
            Task.FromResult(request.Has($"/_ingest/pipeline/{Name}") ? (200, stored) : default((int, string)?));
        await WriteAsync(WithFile("text"), through: proxy.Api.With("Authorization", Writer));

        var simulations = relay.Seen.Where(request =>
            request.Body.Contains("set_security_user", StringComparison.Ordinal)
        );
        Assert.Equal([Writer], simulations.Select(request => request.Authorization).Distinct());
    }

    private async Task<Relay> GuardAsync()
    {
        var relay = await Relay.StartAsync(Engine);
        relay.Refuse(request =>
            request.Authorization switch
            {
                Admin => null,
                Own => request.Method is "GET" or "HEAD" || request.Has("_simulate") ? null : 403,
                Writer => request.Has("/_doc") || request.Has("/_authenticate") ? null : 403,
                _ => 401,
            }
        );
        return relay;
    }
}
