using System.Diagnostics;
using System.Text;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Uploads;

public sealed class UploadTests(TestBed bed) : EngineTest(bed)
{
    private const string FormType = "multipart/form-data; boundary=b";
    private const string FilePart = "name=\"file\"; filename=\"a.txt\"\r\n\r\nEbb";

    private string Target => $"/_proxy/upload/{Name}/1?pipeline={Name}";

    [Theory]
    [InlineData("application/pdf")]
    [InlineData("application/json")]
    [InlineData("application/x-www-form-urlencoded")]
    [InlineData("application/cbor")]
    public async Task A_file_under_any_type_is_indexed_and_answered_as_a_write_to_doc(string type)
    {
        await StoreAsync(Extract);

        var answer = await Proxy.SendAsync(
            HttpMethod.Put,
            $"{Target}&name=tides.pdf",
            Api.Content(Samples.Pdf("Ebb"), type)
        );

        Assert.Equal(
            (Name, "1", "created"),
            (answer.Expect(201).Text("_index"), answer.Text("_id"), answer.Text("result"))
        );
        await AssertStoredAsync("""{"name":"tides.pdf","attachment":{"content":"Ebb"}}""");
        (await SendAsync($"{Target}&op_type=create", "Flood")).ExpectError(
            409,
            "version_conflict_engine_exception",
            "exists"
        );
    }

    [Fact]
    public async Task A_form_brings_the_name_and_other_fields_and_default_and_final_pipelines_apply()
    {
        await StoreAsync(
            """{"attachment":{"field":"in.file","resource_name":"in.name","properties":["name"],"remove_binary":true}}"""
        );
        await StoreAsync("""{"uppercase":{"field":"shelf"}}""", suffix: "-final");
        await CreateIndexAsync(Name, $"{Name}-final");

        var answer = await SendFormAsync(
            $"/_proxy/upload/{Name}?field=in.file&name_field=in.name",
            "name=\"file\"; filename=\"C:\\post\\Fähre %221%22.txt\"\r\n\r\nEbb",
            "name=\"document\"\r\n\r\n{\n\"shelf\": \"b4\", \"in\": {\"by\": 1.50}}",
            "name=\"submit\"\r\n\r\nSend"
        );

        await AssertStoredAsync(
            """{"shelf":"B4","in":{"by":1.50,"name":"Fähre \"1\".txt"},"attachment":{"name":"Fähre \"1\".txt"}}""",
            answer.Expect(201).Text("_id")!
        );
        Assert.Contains("[submit] is not used", answer.Headers["Warning"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(5_000_001)]
    public async Task A_file_that_the_pipeline_keeps_is_stored_as_base64(int length)
    {
        await StoreAsync(
            """{"attachment":{"field":"data","indexed_chars":3,"properties":["content"],"remove_binary":false}}"""
        );
        await Engine.PutAsync($"/{Name}", """{"mappings":{"properties":{"data":{"type":"binary"}}}}""");
        var text = "Ebb" + string.Concat(Enumerable.Range(0, length).Select(at => (char)('a' + (at % 23))));

        (await SendFormAsync($"{Target}&name_field=", $"name=file; filename=a.txt\r\n\r\n{text}")).Expect(201);

        await AssertStoredAsync(WithFile(text, "\"attachment\":{\"content\":\"Ebb\"}"));
    }

    [Fact]
    public async Task A_field_of_the_mapping_type_reads_it_and_gets_its_name()
    {
        (await Proxy.PutAsync($"/{Name}", """{"mappings":{"properties":{"cv":{"type":"attachment"}}}}""")).Expect(200);

        (await SendAsync($"/_proxy/upload/{Name}/1?field=cv&name=a.txt", "Ebb")).Expect(201);

        var stored = await Engine.GetAsync($"/{Name}/_source/1");
        Assert.Equal(
            ("Ebb", "a.txt", Base64("Ebb")),
            (stored.Text("cv.content"), stored.Text("cv.name"), stored.Text("cv._content.base64"))
        );
    }

    [Fact]
    public async Task An_xml_step_reads_it_in_its_own_encoding()
    {
        await StoreAsync("""{"xml":{"field":"data","target_field":"boat","remove_binary":true}}""");
        var file = Encoding.Latin1.GetBytes("<?xml version='1.0' encoding='ISO-8859-1'?><name>Möwe</name>");

        (await Proxy.SendAsync(HttpMethod.Put, Target, Api.Content(file, "text/xml"))).Expect(201);

        await AssertStoredAsync("""{"boat":{"name":"Möwe"}}""");
    }

    [Fact]
    public async Task A_file_that_nothing_would_read_is_refused_with_what_to_do()
    {
        const string Illegal = "illegal_argument_exception";
        (await SendAsync($"/_proxy/upload/{Name}/1", "Ebb")).ExpectError(400, Illegal, "PUT /_ingest/pipeline/");
        (await SendAsync(Target, "Ebb")).ExpectError(400, Illegal, $"pipeline with id [{Name}] does not exist");
        await StoreAsync("""{"set":{"field":"a","value":1}}""");
        (await SendAsync(Target, "Ebb")).ExpectError(400, Illegal, "nothing would read this file");
        await StoreAsync(Extract);
        (await SendAsync($"{Target}&field=other", "Ebb")).ExpectError(400, Illegal, "?field=");

        (await Engine.GetAsync($"/{Name}")).Expect(404);
    }

    [Theory]
    [InlineData("has no file", "name=\"document\"\r\n\r\n{}")]
    [InlineData("has no file", "name=\"file\"; filename=\"\"\r\n\r\n")]
    [InlineData("beyond those", FilePart, FilePart)]
    [InlineData("beyond those", FilePart, "name=\"second\"; filename=\"b.txt\"\r\n\r\nFlood")]
    [InlineData("is not a JSON object", FilePart, "name=\"document\"\r\n\r\n[1]")]
    [InlineData("which gets the file", FilePart, "name=\"document\"\r\n\r\n{\"data\":1}")]
    public async Task A_wrong_form_is_refused_with_its_cause(string reason, params string[] parts)
    {
        await StoreAsync(Extract);

        Assert.Contains(
            reason,
            (await SendFormAsync(Target, parts)).Expect(400).Text("error.reason"),
            StringComparison.Ordinal
        );
        await AssertAbsentAsync();
    }

    [Fact]
    public async Task A_form_that_is_cut_off_a_locked_file_and_a_field_of_metadata_write_nothing()
    {
        await StoreAsync(Extract);
        var cutOff = Api.Content(
            Encoding.UTF8.GetBytes($"--b\r\nContent-Disposition: form-data; {FilePart}"),
            FormType
        );

        (await Proxy.SendAsync(HttpMethod.Post, Target, cutOff)).ExpectError(400, "parse_exception", "not the whole");
        (await SendAsync($"{Target}&name=b&name_field=_index", "Ebb")).ExpectError(
            400,
            "illegal_argument_exception",
            "[name_field]"
        );
        var locked = await Proxy.SendAsync(HttpMethod.Put, Target, Api.Content(Samples.LockedPdf));

        Assert.Equal("encrypted_document_exception", locked.Expect(400).Text("error.caused_by.type"));
        await AssertAbsentAsync();
    }

    [Theory]
    [InlineData("python", "upload.py")]
    [InlineData("node", "upload.js")]
    public async Task A_program_streams_a_file_and_sends_a_form(string interpreter, string program)
    {
        var interpreters = Environment.GetEnvironmentVariable("INGEST_PROXY_CLIENTS");
        Assert.SkipWhen(
            interpreters is null,
            "The clients are missing. ./dev test installs them where it finds conda."
        );
        await StoreAsync("""{"attachment":{"field":"data","properties":["title"],"remove_binary":true}}""");
        await CreateIndexAsync(Name, null);
        string[] arguments =
        [
            $"tests/IngestProxy.EndToEnd.Tests/Clients/{program}",
            $"{Proxy.Url}",
            Name,
            "docs/examples/tides.pdf",
        ];

        await Tools.OutputAsync(
            new ProcessStartInfo(Path.Combine(interpreters, interpreter), arguments)
            {
                WorkingDirectory = Checkout.Root,
            }
        );

        await AssertStoredAsync("""{"name":"tides.pdf","attachment":{"title":"Tides"}}""", "streamed");
        await AssertStoredAsync("""{"shelf":4,"name":"tides.pdf","attachment":{"title":"Tides"}}""", "form");
    }

    private Task<Answer> SendAsync(string target, string text) =>
        Proxy.SendAsync(HttpMethod.Put, target, Api.Content(Encoding.UTF8.GetBytes(text), "text/plain"));

    private Task<Answer> SendFormAsync(string target, params string[] parts)
    {
        var form =
            string.Concat(parts.Select(part => $"--b\r\nContent-Disposition: form-data; {part}\r\n")) + "--b--\r\n";
        return Proxy.SendAsync(HttpMethod.Post, target, Api.Content(Encoding.UTF8.GetBytes(form), FormType));
    }
}
