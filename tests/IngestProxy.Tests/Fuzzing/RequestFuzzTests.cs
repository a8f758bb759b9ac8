using System.Text;
using IngestProxy.Http;
using IngestProxy.Pipelines.Conditions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Processors.Attachment;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Settings;
using IngestProxy.Writes.Bulks;
using IngestProxy.Writes.Items;

namespace IngestProxy.Tests.Fuzzing;

/// <summary>
/// These parsers run in the proxy's own process. Each must give a value, or the one exception that its callers expect.
/// </summary>
public sealed class RequestFuzzTests
{
    private const string Document = """
        {"a":{"b":[1,-2.5e3,true,null,{"c":"K\u00f6ln \"😀\"\n"}],"n":12345678901234567890},/* note */"s":"Report.PDF","e":[],"o":{}}
        """;

    [Theory]
    [InlineData("Json")]
    [InlineData("Cbor")]
    public Task A_document_is_refused_or_written_so_that_it_reads_the_same(string name)
    {
        var format = Enum.Parse<BodyFormat>(name);
        var sample = format == BodyFormat.Json ? Utf8(Document) : Written(format, Source());
        return FuzzAsync<IngestException>(name, [sample], input =>
        {
            if (format == BodyFormat.Json)
            {
                Marker.IsIn(input);
            }

            var read = Opened(format.Read(input));
            var written = Written(format, read);
            Assert.Equal(written, Written(format, Opened(format.Read(written))));
        });
    }

    [Fact]
    public Task A_bulk_is_left_to_the_cluster_or_cut_into_items_that_can_be_read() =>
        FuzzAsync<IngestException>(
            "bulk",
            [
                Utf8(
                    """
                    {"index":{"_index":"a","_id":"1","routing":"r","version":3,"version_type":"external","pipeline":"p"}}
                    {"a":1}
                    {"delete":{"_id":2}}
                    {"update":{"_id":"3","retry_on_conflict":2,"if_seq_no":1,"if_primary_term":1}}
                    {"doc":{},"doc_as_upsert":true}
                    {"create":{"dynamic_templates":{"a":"b"},"require_alias":false}}
                    {}

                    """
                ),
            ],
            input =>
            {
                foreach (
                    var item in BulkFraming.Split(input, new RequestTarget("/index/_bulk"), new RequestOptions()) ?? []
                )
                {
                    Assert.True(input.AsSpan(item.Lines).IndexOf(item.ParametersJson.Span) >= 0);
                    Assert.Null(Record.Exception(() => WriteRules.AreBrokenBy(item.ReadMetadata())));
                }
            }
        );

    [Fact]
    public Task Base64_is_refused_or_decoded_as_the_runtime_decodes_it() =>
        FuzzAsync<IngestException>(
            "base64",
            [Utf8("""{"d":"SGVsbG8s\r\nIHdv\/mxk+Q=="}"""), Utf8("""{"d":"data:text/plain;base64,SGVs-G8_\u0041A"}""")],
            input =>
            {
                if (JsonReader.ReadObject(input)["d"] is not TextValue text)
                {
                    return;
                }

                using var decoded = new MemoryStream();
                using (var stream = new Base64Stream(text))
                {
                    stream.CopyTo(decoded);
                }

                var expected = new byte[input.Length];
                if (Convert.TryFromBase64String(text.Text, expected, out var length))
                {
                    Assert.Equal(expected[..length], decoded.ToArray());
                }
            }
        );

    [Fact]
    public Task A_condition_is_decided_or_left_to_the_cluster() =>
        FuzzAsync<NotSupportedException>(
            "condition",
            [
                Utf8(
                    "ctx.a?.b != null && (ctx.s.toLowerCase().endsWith('.pdf') || "
                        + "!ctx.containsKey(\"x\")) && ctx['a'].n > 1.5"
                ),
                Utf8(
                    "return ['a', 'b'].contains(ctx.s) || ctx.e.size() == 0 || ctx.a.b[4].c "
                        + "instanceof String || ctx.o.isEmpty();"
                ),
            ],
            input =>
            {
                var condition = new Condition(Encoding.UTF8.GetString(input));
                var document = new IngestDocument(Source(), new MapValue { ["_index"] = "a" });
                var answer = condition.TryDecide(document);
                Assert.True(condition.IsNative || answer is null);
                Assert.True(Source().SameAs(document.Source));
            }
        );

    [Fact]
    public Task A_pattern_is_refused_or_translated() =>
        FuzzAsync<FormatException>(
            "pattern",
            [
                Utf8(@"(?i)^(?<n>[a-z&&[^x]]{2,5}+|\p{Lu}\d*?)\.(?:\Q.*\E|\x{1F600})\k<n>(?<=a|b)\b$"),
                Utf8(@"[\w\u00e9-]+(\s|\R)\1(?!\h)"),
            ],
            input =>
                Assert.Contains(
                    0,
                    new JavaPattern(Encoding.UTF8.GetString(input))
                        .ToRegex(TimeSpan.FromSeconds(9), false)
                        .GetGroupNumbers()
                )
        );

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static MapValue Source() => JsonReader.ReadObject(Utf8(Document));

    private static byte[] Written(BodyFormat format, Value value)
    {
        using var output = format.Write(value);
        return output.ToArray();
    }

    // Values are read only when something looks inside.
    private static Value Opened(Value value)
    {
        foreach (var inner in (value as MapValue)?.Select(member => member.Value) ?? value as ListValue ?? [])
        {
            Opened(inner);
        }

        _ = value.AsText();
        return value;
    }

    private static Task FuzzAsync<TRefusal>(string name, byte[][] samples, Action<byte[]> check)
        where TRefusal : Exception =>
        FuzzRun.RunAsync(
            name,
            rounds: 2000,
            share: 1 / 6.0,
            random => Mutator.Mutate(random.GetItems(samples, 1)[0], random),
            input =>
            {
                try
                {
                    check(input);
                }
                catch (TRefusal refusal)
                {
                    Assert.NotEmpty(refusal.Message);
                }

                return Task.CompletedTask;
            }
        );
}
