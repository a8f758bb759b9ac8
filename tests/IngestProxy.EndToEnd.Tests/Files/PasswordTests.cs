using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

public sealed class PasswordTests(TestBed bed) : EngineTest(bed)
{
    private const string Step = """
        {"attachment":{"field":"data","password_field":"key","properties":["title"],"remove_binary":true,"ignore_missing":true,
          "on_failure":[{"set":{"field":"data","value":"{{_ingest.on_failure_message}}"}}]}}
        """;

    [Theory]
    [InlineData("ebbe&flüt", """{"attachment":{"title":"Tides"}}""")]
    [InlineData("guess", """{"data":"The PDF is locked: the password is wrong."}""")]
    public async Task A_password_opens_its_file_and_is_never_indexed(string password, string expected)
    {
        await StoreAsync(Step);

        (await WriteAsync(WithFile(Samples.LockedPdf, $"\"key\":\"{password}\""))).Expect(201);

        await AssertStoredAsync(expected);
    }

    [Fact]
    public async Task A_password_without_a_file_is_removed_too_even_past_the_proxy()
    {
        await StoreAsync(Step);

        (await WriteAsync("""{"key":"secret","n":1}""")).Expect(201);
        (await WriteAsync("""{"key":"secret","n":2}""", "2", Engine)).Expect(201);
        var file = await WriteAsync(WithFile("text", "\"key\":\"secret\""), "3", Engine);

        await AssertStoredAsync("""{"n":1}""");
        await AssertStoredAsync("""{"n":2}""", "2");
        Assert.Contains("ingest-proxy", file.Text("error.reason"), StringComparison.Ordinal);
    }
}
