using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

/// <summary>A relay plays the Tika Server, with answers in the shape that Tika 1, 3 and 4 give.</summary>
public sealed class TikaTests(TestBed bed) : EngineTest(bed)
{
    private const string Step =
        """{"attachment":{"field":"data","resource_name":"name","indexed_chars":20,"remove_binary":true""";
    private const string Found = """
        [{"Content-Type":"audio/mpeg","dc:creator":["First","Second"],"dcterms:created":"never",
          "dc:title":"Song","X-TIKA:content":"\n\nSong\n\nSea shanty\n"},
         {"X-TIKA:content":"\nand all of its many verses"}]
        """;

    private static readonly byte[] Song = [.. "ID3\u0003\0\0\0\0\0\0"u8];
    private static readonly byte[] Damaged = [.. "%PDF-1.4\n"u8];

    [Fact]
    public async Task Tika_gets_the_types_that_have_no_parser_here_and_no_others()
    {
        await using var tika = await TikaAsync(200, Found);
        await using var proxy = await StartAsync(tika);

        (await WriteAsync(WithFile(Song, "\"name\":\"a\\r\\nX: b.mp3\""), through: proxy.Api)).Expect(201);
        (await WriteAsync(WithFile("plain"), "2", proxy.Api)).Expect(201);
        (await WriteAsync(WithFile(Samples.LockedPdf), "3", proxy.Api)).Expect(400);

        var seen = Assert.Single(tika.Seen);
        Assert.Equal(
            ("PUT", "/rmeta/text", "attachment; filename=\"file.mp3\""),
            (seen.Method, seen.Target, seen.Headers["Content-Disposition"])
        );
        Assert.Equal(Song, seen.Bytes);
        Answer.AssertJson(
            """{"content":"Sea shanty\nand all o","title":"Song","author":"First","content_type":"audio/mpeg","content_length":20}""",
            (await Engine.GetAsync($"/{Name}/_source/1"))["attachment"]
        );
    }

    [Theory]
    [InlineData(200, Found, 201, null)]
    [InlineData(422, "", 400, "The PDF is damaged")]
    [InlineData(
        200,
        """[{"X-TIKA:EXCEPTION:container_exception":"org.apache.tika.exception.TikaException: x"}]""",
        400,
        "The PDF is damaged"
    )]
    [InlineData(
        200,
        """[{"X-TIKA:EXCEPTION:runtime":"org.apache.tika.exception.EncryptedDocumentException: x"}]""",
        400,
        "is locked"
    )]
    public async Task A_file_that_fails_here_is_tried_there(
        int tikaStatus,
        string tikaAnswer,
        int status,
        string? cause
    )
    {
        await using var tika = await TikaAsync(tikaStatus, tikaAnswer);
        await using var proxy = await StartAsync(tika);

        var answer = (await WriteAsync(WithFile(Damaged), through: proxy.Api)).Expect(status);

        if (cause is not null)
        {
            Assert.Contains(cause, answer.Text("error.caused_by.reason"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task The_renamed_keys_of_version_4_are_read()
    {
        await using var tika = await TikaAsync(
            200,
            """
            [{"Content-Type":"audio/mpeg","tk:content":"Shanty","tk:parsed-by":["Mp3Parser"]},
             {"Content-Type":"text/plain","tk:resource-name":"a","tk:embedded-id-path":"/1","tk:content":"verse"}]
            """
        );
        await using var proxy = await StartAsync(
            tika,
            ""","indexed_chars_field":"limit","properties":["content","embedded","metadata"]"""
        );

        (await WriteAsync(WithFile(Song, """ "limit":100 """), through: proxy.Api)).Expect(201);

        await AssertStoredAsync(
            """
            {"limit":100,
             "attachment":{"content":"Shanty\nverse","embedded":[{"name":"a","content_type":"text/plain","content":"verse"}],
                           "metadata":[{"name":"Content-Type","value":"audio/mpeg"}]}}
            """
        );
    }

    [Theory]
    [InlineData(503, """{"status":"TIMEOUT"}""", 400, "time limit")]
    [InlineData(503, """{"status":"OOM"}""", 400, "out of memory")]
    [InlineData(503, """{"status":"UNSPECIFIED_CRASH"}""", 400, "crashed")]
    [InlineData(413, "", 400, "larger than")]
    [InlineData(
        200,
        """[{"tk:exception:container-exception":"org.apache.tika.exception.TikaException: x"}]""",
        400,
        "cannot read"
    )]
    [InlineData(429, """{"status":"CLIENT_UNAVAILABLE_WITHIN_MS"}""", 429, "cannot be used")]
    [InlineData(200, """[{"Content-Type":"audio/mpeg","later:content":"Shanty"}]""", 429, "not that of a Tika Server")]
    public async Task Only_a_files_own_fault_fails_it_for_good(
        int tikaStatus,
        string tikaAnswer,
        int status,
        string cause
    )
    {
        await using var tika = await TikaAsync(tikaStatus, tikaAnswer);
        await using var proxy = await StartAsync(tika);

        Assert.Contains(
            cause,
            (await WriteAsync(WithFile(Song), through: proxy.Api)).Expect(status).Body,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_file_with_a_password_is_read_here_since_version_4_ignores_it()
    {
        await using var tika = await TikaAsync(
            200,
            """[{"tk:exception:container-exception":"EncryptedDocumentException: x"}]"""
        );
        await using var proxy = await StartAsync(
            tika,
            ""","password_field":"key","properties":["content"]""",
            "--Extraction:TikaMode=all"
        );

        foreach (var id in new[] { "1", "2" })
        {
            (await WriteAsync(WithFile("plain", """ "key":"secret" """), id, proxy.Api)).Expect(201);
        }

        await AssertStoredAsync("""{"attachment":{"content":"plain"}}""");
        Assert.Single(tika.Seen);
    }

    [Fact]
    public async Task A_tika_that_is_down_gives_429_which_no_handler_hides_and_is_soon_left_alone()
    {
        await using var tika = await TikaAsync(503, "");
        await using var proxy = await StartAsync(tika, ",\"ignore_failure\":true", "--Extraction:TikaMode=all");

        for (var attempt = 0; attempt < 8; attempt++)
        {
            (await WriteAsync(WithFile("plain"), through: proxy.Api)).ExpectError(
                429,
                "es_rejected_execution_exception",
                "Extraction:TikaUrl"
            );
        }

        Assert.InRange(tika.Seen.Count, 5, 7);
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task A_file_that_tika_sits_on_fails_with_the_name_of_the_setting()
    {
        await using var tika = await Relay.StartAsync(Engine);
        var release = new TaskCompletionSource<(int, string)?>();
        tika.Intercept = _ => release.Task;
        await using var proxy = await StartAsync(tika, "", "--Extraction:TikaTimeout=00:00:00.2");

        var answer = await WriteAsync(WithFile(Song), through: proxy.Api);
        release.SetResult((200, Found));

        Assert.Contains(
            "Extraction:TikaTimeout",
            answer.Expect(400).Text("error.caused_by.reason"),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("fallback")]
    [InlineData("all")]
    public async Task Tika_gets_no_forbidden_file_and_what_it_finds_in_one_is_dropped(string mode)
    {
        await using var tika = await TikaAsync(
            200,
            """
            [{"Content-Type":"audio/mpeg","xmpDM:genre":["Folk","Sea"],"X-TIKA:Parsed-By":"Mp3Parser"},
             {"Content-Type":"text/plain","resourceName":"in","X-TIKA:embedded_resource_path":"/z/in","X-TIKA:content":"secret"},
             {"Content-Type":"application/zip","resourceName":"z","X-TIKA:embedded_resource_path":"/z","X-TIKA:content":"in"},
             {"Content-Type":"text/plain; charset=UTF-8","resourceName":"a","X-TIKA:embedded_resource_path":"/a","X-TIKA:content":"verse"}]
            """
        );
        await using var proxy = await StartAsync(
            tika,
            ""","indexed_chars_field":"limit","properties":["content","embedded","metadata"]""",
            $"--Extraction:TikaMode={mode}",
            $"--Rules:0:Pipeline={Name}",
            "--Rules:0:AllowedTypes=audio/*,text/plain"
        );

        (await WriteAsync(WithFile(Song, "\"limit\":100"), through: proxy.Api)).Expect(201);
        var refused = await WriteAsync(WithFile(Damaged, "\"name\":\"a.mp3\""), "2", proxy.Api);

        Assert.Equal("forbidden_type_exception", refused.Text("error.caused_by.type"));
        Assert.Equal(Song, Assert.Single(tika.Seen).Bytes);
        Answer.AssertJson(
            """
            {"content":"verse",
             "embedded":[{"name":"z","content_type":"application/zip",
                          "error":"The file's type, application/zip, is not among the AllowedTypes of the proxy's rules."},
                         {"name":"a","content_type":"text/plain","content":"verse"}],
             "metadata":[{"name":"Content-Type","value":"audio/mpeg"},{"name":"xmpDM:genre","value":"Folk"},
                         {"name":"xmpDM:genre","value":"Sea"}]}
            """,
            (await Engine.GetAsync($"/{Name}/_source/1"))["attachment"]
        );
    }

    [Fact]
    public async Task Where_tika_reads_all_the_pages_still_come_and_it_gets_only_what_elasticsearch_reads()
    {
        await using var tika = await TikaAsync(
            200,
            """[{"Content-Type":"application/pdf","X-TIKA:content":"from Tika"}]"""
        );
        await using var proxy = await StartAsync(
            tika,
            ""","properties":["content","page_texts","markdown"]""",
            "--Extraction:TikaMode=all",
            "--Rules:0:Pipeline=*",
            "--Rules:0:ElasticsearchFormatsOnly=true"
        );

        (await WriteAsync(WithFile(Samples.Pdf("Ebb")), through: proxy.Api)).Expect(201);
        (await WriteAsync(WithFile(Song), "2", proxy.Api)).Expect(201);

        Assert.Single(tika.Seen);
        await AssertStoredAsync(
            """{"attachment":{"content":"from Tika","page_texts":[{"page":1,"content":"Ebb"}],"markdown":"Ebb"}}"""
        );
        await AssertStoredAsync("""{"attachment":{}}""", "2");
    }

    private async Task<Relay> TikaAsync(int status, string answer)
    {
        var tika = await Relay.StartAsync(Engine);
        tika.Intercept = _ => Task.FromResult<(int, string)?>((status, answer));
        return tika;
    }

    private async Task<ProxyProcess> StartAsync(Relay tika, string options = "", params string[] settings)
    {
        await StoreAsync(Step + options + "}}");
        return await TestBed.StartProxyAsync(Engine.Url, [$"--Extraction:TikaUrl={tika.Url}", .. settings]);
    }
}
