using System.Formats.Cbor;
using System.IO.Compression;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Writes;

/// <summary>Formats, encodings and headers, on the requests that the proxy reads and answers itself.</summary>
public sealed class WireTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task Cbor_carries_a_file_as_bytes_and_is_answered_in_cbor()
    {
        await StoreAsync("""{"uppercase":{"field":"name"}},""" + Extract);
        var document = new CborWriter();
        document.WriteStartMap(null);
        foreach (
            var (key, write) in new (string, Action)[]
            {
                ("data", () => document.WriteByteString("raw bytes"u8)),
                ("name", () => document.WriteTextString("\"é\"")),
                ("kept", () => document.WriteByteString([1, 2])),
                ("n", () => document.WriteInt64(-5_000_000_000)),
                ("x", () => document.WriteDouble(0.1)),
            }
        )
        {
            document.WriteTextString(key);
            write();
        }

        document.WriteEndMap();

        var written = await Proxy.SendAsync(
            HttpMethod.Put,
            $"/{Name}/_doc/1?pipeline={Name}",
            Api.Content(document.Encode(), "application/cbor")
        );
        var failed = await Proxy.SendAsync(
            HttpMethod.Put,
            $"/{Name}/_doc/2?pipeline={Name}",
            Api.Content(document.Encode()[..^2], "application/cbor")
        );

        await AssertStoredAsync(
            """{"attachment":{"content":"raw bytes"},"name":"\"É\"","kept":"AQI=","n":-5000000000,"x":0.1}"""
        );
        Assert.Equal(
            ("application/cbor", "application/cbor"),
            (written.Expect(201).Headers["Content-Type"], failed.Expect(400).Headers["Content-Type"])
        );
        var error = new CborReader(failed.Bytes);
        Assert.Equal((2, "error"), (error.ReadStartMap(), error.ReadTextString()));
    }

    [Fact]
    public async Task A_length_prefixed_bulk_that_needs_the_proxy_is_told_to_use_ndjson()
    {
        await StoreAsync(Extract);
        static byte[] Part(string json) => [0, 0, 0, (byte)json.Length, .. Encoding.UTF8.GetBytes(json)];
        var body = Api.Content([.. Part(Action("index", 1)), .. Part(WithFile("a"))]);

        var answer = await Proxy.SendAsync(HttpMethod.Post, $"/{Name}/_bulk?pipeline={Name}", body);

        answer.ExpectError(400, "illegal_argument_exception", "cannot read it as a length-prefixed bulk");
    }

    [Theory]
    [InlineData("_doc/1", "application/yaml")]
    [InlineData("_doc/1", "application/smile")]
    [InlineData("_bulk", "application/smile")]
    public async Task Smile_and_yaml_are_refused_where_an_extraction_step_applies(string route, string type)
    {
        await StoreAsync(Extract);

        var answer = await Proxy
            .With("Accept", "application/json")
            .SendAsync(
                HttpMethod.Put,
                $"/{Name}/{route}?pipeline={Name}",
                Api.Content("data: dGV4dA==\n"u8.ToArray(), type)
            );

        answer.ExpectError(
            400,
            "illegal_argument_exception",
            $"cannot read it as {type.Split('/')[1].ToUpperInvariant()}"
        );
    }

    [Fact]
    public async Task Yaml_passes_where_no_extraction_step_applies()
    {
        (
            await Proxy.SendAsync(
                HttpMethod.Put,
                $"/{Name}/_doc/1",
                Api.Content("---\na: 1\n"u8.ToArray(), "application/yaml")
            )
        ).Expect(201);

        await AssertStoredAsync("""{"a":1}""");
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("deflate")]
    public async Task A_chunked_bulk_that_waits_for_100_continue_is_compressed_both_ways(string encoding)
    {
        await StoreAsync(Extract);
        Stream Coder(Stream inner, CompressionMode mode) =>
            encoding == "gzip" ? new GZipStream(inner, mode) : new ZLibStream(inner, mode);
        using var packed = new MemoryStream();
        await using (var packer = Coder(packed, CompressionMode.Compress))
        {
            packer.Write(Encoding.UTF8.GetBytes($"{Action("index", 1)}\n{WithFile("a")}\n"));
        }

        var content = Api.Content(packed.ToArray());
        content.Headers.ContentEncoding.Add(encoding);

        var answer = await Proxy
            .With("Accept-Encoding", $"br, {encoding}")
            .With("Expect", "100-continue")
            .With("Transfer-Encoding", "chunked")
            .SendAsync(HttpMethod.Post, $"/{Name}/_bulk?pipeline={Name}&filter_path=errors&pretty", content);

        using var reader = new StreamReader(Coder(new MemoryStream(answer.Bytes), CompressionMode.Decompress));
        Assert.Equal(
            (encoding, "{\n  \"errors\" : false\n}\n"),
            (answer.Headers["Content-Encoding"], await reader.ReadToEndAsync())
        );
    }

    [Fact]
    public async Task An_answer_made_in_the_proxy_has_the_headers_that_the_clusters_would()
    {
        const string Versioned = "application/vnd.elasticsearch+json;compatible-with=8";
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url, "--Upstream:AdaptElasticClients=false");
        relay.ExtraHeaders["X-Elastic-Product"] = "Elasticsearch";
        await StoreAsync(Extract);

        var answer = await proxy
            .Api.With("Accept", Versioned)
            .With("X-Opaque-Id", "trace 7")
            .SendAsync(HttpMethod.Put, $"/{Name}/_doc/1?pipeline={Name}", Api.Content("{}"u8.ToArray(), Versioned));

        answer.ExpectError(400, "illegal_argument_exception", "not present");
        Assert.Equal(
            (Versioned, "Elasticsearch", "trace 7"),
            (answer.Headers["Content-Type"], answer.Headers["X-Elastic-Product"], answer.Headers["X-Opaque-Id"])
        );
    }

    [Fact]
    public async Task The_clusters_warning_and_the_callers_opaque_id_survive_a_merged_bulk()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(relay.Url);
        relay.ExtraHeaders["Warning"] = "299 engine \"going away\"";
        await StoreAsync(Extract);

        var answer = await proxy
            .Api.With("X-Opaque-Id", "job-4")
            .BulkAsync($"/{Name}/_bulk?pipeline={Name}", Action("index", 1), "{}", Action("index", 2), WithFile("a"));

        Assert.Equal(
            ("299 engine \"going away\"", "job-4"),
            (answer.Headers["Warning"], answer.Headers["X-Opaque-Id"])
        );
    }
}
