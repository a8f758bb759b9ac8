using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Files;

public sealed class CharsetTests(TestBed bed) : EngineTest(bed)
{
    // These four bytes are a word in windows-1251, and another in KOI8-R.
    private static readonly byte[] Ambiguous = [0xD1, 0xD7, 0xC5, 0xD2];

    [Fact]
    public async Task A_document_outranks_the_step_and_a_rule_outranks_both()
    {
        await using var ruled = await TestBed.StartProxyAsync(
            Engine.Url,
            "--Rules:0:Pipeline=*",
            "--Rules:0:Charset=windows-1251"
        );
        await StoreAsync(
            """
            {"attachment":{"field":"data","properties":["content"],"remove_binary":true,"charset":"cp1251","charset_field":"own"}}
            """
        );

        (await WriteAsync(WithFile(Ambiguous))).Expect(201);
        (await WriteAsync(WithFile(Ambiguous, """ "own":"koi8-r" """), "2")).Expect(201);
        (await WriteAsync(WithFile(Ambiguous, """ "own":"koi8-r" """), "3", ruled.Api)).Expect(201);
        var refused = await WriteAsync(WithFile(Ambiguous, """ "own":"morse" """), "4");

        await AssertStoredAsync("""{"attachment":{"content":"СЧЕТ"}}""");
        await AssertStoredAsync("""{"own":"koi8-r","attachment":{"content":"явер"}}""", "2");
        await AssertStoredAsync("""{"own":"koi8-r","attachment":{"content":"СЧЕТ"}}""", "3");
        Assert.Contains("[morse]", refused.Expect(400).Text("error.reason"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("charset", "morse")]
    [InlineData("ocr", "sometimes")]
    public async Task A_wrong_value_is_refused_when_the_pipeline_is_stored(string option, string value)
    {
        var answer = await Proxy.PutAsync(
            $"/_ingest/pipeline/{Name}",
            Pipeline($$$"""{"attachment":{"field":"data","{{{option}}}":"{{{value}}}"}}""")
        );

        Assert.StartsWith(
            $"[{option}] illegal value [{value}]",
            answer.Expect(400).Text("error.reason"),
            StringComparison.Ordinal
        );
    }
}
