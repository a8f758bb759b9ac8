using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Uploads;

public sealed class ExtractRouteTests(TestBed bed) : EngineTest(bed)
{
    private static readonly byte[] Page = [.. "<html><h1>Tides</h1><p>Ebb &lt;b&gt; Fähre</p>"u8];

    [Fact]
    public async Task It_answers_with_what_the_processor_would_write()
    {
        const string Step =
            """{"attachment":{"field":"data","resource_name":"n","indexed_chars":9,"properties":["content","name"]}}""";
        var simulated = await Proxy.PostAsync(
            "/_ingest/pipeline/_simulate",
            $$"""{"pipeline":{{Pipeline(Step)}},"docs":[{"_source":{{WithFile(Page, "\"n\":\"a.html\"")}}}]}"""
        );

        var answer = await SendAsync(Proxy, "?name=a.html&indexed_chars=9&properties=content,name", Page);

        Answer.AssertJson(simulated["docs.0.doc._source.attachment"]!.ToJsonString(), answer.Expect(200).Json);
    }

    [Theory]
    [InlineData("text/plain", "text/plain", "Tides\nEbb <b> Fähre")]
    [InlineData("text/plain;q=0.5, text/markdown", "text/markdown", "# Tides\n\nEbb &lt;b> Fähre")]
    public async Task It_answers_with_the_text_alone_on_request(string accept, string type, string expected)
    {
        var answer = await SendAsync(Proxy.With("Accept", accept), "", Page);

        Assert.Equal(($"{type}; charset=UTF-8", expected), (answer.Expect(200).Headers["Content-Type"], answer.Body));
        Assert.Equal("nosniff", answer.Headers["X-Content-Type-Options"]);
    }

    [Fact]
    public async Task A_text_that_was_cut_says_so_and_json_wins_where_it_comes_first()
    {
        var cut = await SendAsync(Proxy.With("Accept", "text/plain"), "?indexed_chars=5", Page);
        var json = await SendAsync(
            Proxy.With("Accept", "application/json, text/plain, */*"),
            "?properties=title,content",
            Page
        );

        Assert.Contains("indexed_chars", cut.Headers["Warning"], StringComparison.Ordinal);
        Assert.StartsWith("Tides", json.Text("content"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_password_comes_in_a_header_and_never_in_the_url()
    {
        using var client = new HttpClient(
            new SocketsHttpHandler { UseProxy = false, RequestHeaderEncodingSelector = (_, _) => Encoding.UTF8 }
        );

        var locked = await SendAsync(Proxy, "", Samples.LockedPdf);
        var opened = await SendAsync(
            Proxy.With("X-File-Password", "ebbe&flüt") with
            {
                Client = client,
            },
            "",
            Samples.LockedPdf
        );

        Assert.Equal("encrypted_document_exception", locked.Expect(400).Text("error.caused_by.type"));
        Assert.Equal("application/pdf", opened.Expect(200).Text("content_type"));
        (await SendAsync(Proxy, "?password=a", Page)).ExpectError(400, "illegal_argument_exception", "X-File-Password");
        (await SendAsync(Proxy, "?url=file:///a", Page)).ExpectError(
            400,
            "illegal_argument_exception",
            "unrecognized parameter: [url]"
        );
    }

    [Fact]
    public async Task The_rules_for_every_pipeline_apply()
    {
        await using var proxy = await TestBed.StartProxyAsync(
            Engine.Url,
            "--Rules:0:Pipeline=*",
            "--Rules:0:MaxIndexedChars=5",
            "--Rules:0:ForbiddenTypes=application/pdf"
        );

        Assert.Equal("Tides", (await SendAsync(proxy.Api, "?indexed_chars=-1", Page)).Text("content"));
        Assert.Equal(
            "forbidden_type_exception",
            (await SendAsync(proxy.Api, "", Samples.Pdf("Ebb"))).Text("error.caused_by.type")
        );
    }

    private static Task<Answer> SendAsync(Api proxy, string query, byte[] file) =>
        proxy.SendAsync(HttpMethod.Post, $"/_proxy/extract{query}", Api.Content(file, "application/octet-stream"));
}
