using System.Buffers;
using System.Text.Json;
using IngestProxy.Pipelines.Values;
using IngestProxy.Tests.Scripted;

namespace IngestProxy.Tests.Bounds;

public sealed class AnswerSizeTests : ScriptedTest
{
    [Fact]
    public async Task Indentation_does_not_make_a_deep_answer_a_thousand_times_as_long()
    {
        const int Depth = 900,
            Numbers = 200_000;
        var deep = $"{new string('[', Depth)}{string.Join(',', Enumerable.Repeat(7, Numbers))}{new string(']', Depth)}";
        Cluster.Intercept = call => call.Method == "POST" ? Replies.Raw(200, """{"docs":[]}""") : null;

        var answer = await Proxy.SendAsync(
            "POST",
            "/_ingest/pipeline/p/_simulate?pretty",
            $"{{'docs':[{{'_source':{{'deep':{deep}}}}}]}}"
        );

        Assert.StartsWith("{\n  \"docs\" : [\n", answer.Body, StringComparison.Ordinal);
        Assert.InRange(answer.Body.Length, 16 << 20, 17 << 20);
        using var parsed = JsonDocument.Parse(answer.Body, new JsonDocumentOptions { MaxDepth = 1000 });
        var shown = parsed
            .RootElement.GetProperty("docs")[0]
            .GetProperty("doc")
            .GetProperty("_source")
            .GetProperty("deep");
        Assert.Equal(deep, string.Concat(shown.GetRawText().Where(character => !char.IsWhiteSpace(character))));
    }

    [Fact]
    public void Output_with_an_overflow_holds_little_and_loses_nothing()
    {
        var bytes = new byte[3 << 20];
        new Random(1).NextBytes(bytes);
        var start = new ArrayBufferWriter<byte>();
        using var rest = new OutputBuffer { Overflow = start };

        foreach (var (at, piece) in bytes.Chunk(5000).Index())
        {
            if (at % 3 == 0)
            {
                rest.Append(piece);
            }
            else
            {
                rest.Write(piece);
            }

            Assert.InRange(rest.MemoryBytes, 0, 1 << 20);
        }

        start.Write([.. rest.Pieces.SelectMany(piece => piece.ToArray())]);
        Assert.Equal(bytes, start.WrittenSpan.ToArray());
    }

    [Fact]
    public async Task A_reason_that_quotes_a_large_document_is_cut_between_characters()
    {
        await StoreAsync("quote", "{'fail':{'message':'!{{{text}}}'}},{'xml':{'field':'x'}}");
        var faces = string.Concat(Enumerable.Repeat("😀", 100_000));

        var answer = await Proxy.BulkAsync("/i/_bulk?pipeline=quote", Action("index", 1), $"{{'text':'{faces}'}}");

        using var parsed = JsonDocument.Parse(answer.Body);
        var error = parsed.RootElement.GetProperty("items")[0].GetProperty("index").GetProperty("error");
        Assert.Equal($"!{faces[..16_382]}…", error.GetProperty("reason").GetString());
    }
}
