using System.Diagnostics;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

/// <summary>
/// Whatever happens to a connection or to the disk, a write is applied once, or its sender knows that it may not be.
/// </summary>
public sealed class AppliedOnceTests(TestBed bed) : EngineTest(bed)
{
    [Theory]
    [InlineData("POST", "/_update_by_query?pipeline=NAME", null)]
    [InlineData("POST", "/_update_by_query?pipeline=NAME", "100-continue")]
    [InlineData("DELETE", "/_doc/1", null)]
    public async Task A_request_without_a_body_whose_answer_is_lost_is_sent_once(
        string method,
        string path,
        string? expect
    )
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync("""{"script":{"source":"ctx.n += 1"}}""");
        (await proxy.Api.PutAsync($"/{Name}/_doc/1?refresh", """{"n":0}""")).Expect(201);
        var target = $"/{Name}{path.Replace("NAME", Name, StringComparison.Ordinal)}";
        relay.LosesAnswerTo = request => request.Target == target;

        using var client = new RawClient(proxy.Api.Url);
        await client.SendAsync(
            $"{method} {target} HTTP/1.1\r\nHost: proxy\r\n{(expect is null ? "" : $"Expect: {expect}\r\n")}\r\n"
        );

        Assert.Equal("HTTP/1.1 502 Bad Gateway", await client.ReadStatusLineAsync());
        Assert.Single(relay.Seen, request => request.Target == target);
        await (method == "DELETE" ? AssertAbsentAsync() : AssertStoredAsync("""{"n":1}"""));
    }

    [Theory]
    [InlineData("")]
    [InlineData("?filter_path=-took")]
    public async Task A_large_answer_reaches_its_client_though_the_temp_folder_cannot_be_written(string query)
    {
        const int Items = 30_000;
        var start = new ProcessStartInfo(
            ProxyProcess.Program,
            ["serve", "--urls", "http://127.0.0.1:0", "--upstream", $"{Engine.Url}"]
        );
        start.Environment["TMPDIR"] = start.Environment["TMP"] = Path.Combine(Path.GetTempPath(), Name, "missing");
        await using var proxy = await ProxyProcess.StartAsync(start);

        var answer = await proxy.Api.BulkAsync($"/{Name}/_bulk{query}", Enumerable.Repeat("{\"index\":{}}\n{}", Items));

        Assert.True(answer.Bytes.Length > 4 << 20);
        Assert.Equal(Items, answer.Statuses.Count(item => item.Status == 201));
    }

    [Theory]
    [InlineData("document")]
    [InlineData("chunked")]
    [InlineData("bulk")]
    [InlineData("delete")]
    public async Task A_write_is_done_though_its_client_closes_straight_after_the_last_byte(string kind)
    {
        const int Writes = 12;
        await StoreAsync(Extract);
        await CreateIndexAsync(Name, null);
        var source = WithFile("text");
        for (var id = 0; id < Writes; id++)
        {
            if (kind == "delete")
            {
                (await Engine.PutAsync($"/{Name}/_doc/{id}?pipeline=_none", "{}")).Expect(201);
            }

            using var client = new RawClient(Proxy.Url);
            await client.SendAsync(
                kind switch
                {
                    "document" => RawClient.Request("PUT", $"/{Name}/_doc/{id}", source),
                    "chunked" => RawClient.Request(
                        "PUT",
                        $"/{Name}/_doc/{id}",
                        $"{source.Length:x}\r\n{source}\r\n0\r\n\r\n",
                        "Transfer-Encoding: chunked"
                    ),
                    "bulk" => RawClient.Request("POST", $"/{Name}/_bulk", $"{Action("index", id)}\n{source}\n"),
                    _ => RawClient.Request("DELETE", $"/{Name}/_doc/{id}", ""),
                }
            );
        }

        for (var id = 0; id < Writes; id++)
        {
            var target = $"/{Name}/_source/{id}";
            await Eventually.HoldsAsync(async () =>
                (await Engine.GetAsync(target)).Status == (kind == "delete" ? 404 : 200)
            );
            if (kind != "delete")
            {
                await AssertStoredAsync("""{"attachment":{"content":"text"}}""", $"{id}");
            }
        }
    }

    [Fact]
    public async Task An_upload_that_is_cut_off_writes_nothing_and_is_logged()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        using (var client = new RawClient(proxy.Api.Url))
        {
            await client.SendAsync(
                RawClient.Request("POST", $"/{Name}/_bulk", $"{Action("index", 1)}\n{{}}\n", "Content-Length: 999")
            );
        }

        await Eventually.HoldsAsync(() => proxy.Log.Contains("did not arrive whole", StringComparison.Ordinal));
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task Items_of_one_id_keep_their_order_just_after_the_index_has_gained_a_pipeline()
    {
        await using var proxy = await TestBed.StartProxyAsync(Engine.Url);
        await StoreAsync(Extract);
        (await proxy.Api.PutAsync($"/{Name}/_doc/old", "{}")).Expect(201);
        (await Engine.PutAsync($"/{Name}/_settings", $$"""{"default_pipeline":"{{Name}}"}""")).Expect(200);

        var answer = await proxy.Api.BulkAsync(
            $"/{Name}/_bulk",
            Action("index", "new"),
            WithFile("a"),
            Action("update", "new"),
            """{"doc":{"n":1}}""",
            Action("index", "old"),
            WithFile("b"),
            Action("update", "old"),
            """{"doc":{"n":2}}"""
        );

        Assert.Equal([("new", 201), ("new", 200), ("old", 200), ("old", 200)], answer.Statuses);
        await AssertStoredAsync("""{"attachment":{"content":"a"},"n":1}""", "new");
        await AssertStoredAsync("""{"attachment":{"content":"b"},"n":2}""", "old");
    }

    [Fact]
    public async Task The_users_own_mapping_error_is_sent_once()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        await StoreAsync(Extract);
        (await Engine.PutAsync($"/{Name}/_doc/0", """{"owner":{"name":"a"}}""")).Expect(201);

        (await WriteAsync(WithFile("text", """ "owner":"text" """), through: proxy.Api)).Expect(400);

        Assert.Single(relay.Seen, request => request.Has("/_doc/"));
    }
}
