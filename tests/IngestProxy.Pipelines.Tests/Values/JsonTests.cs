using System.Text;
using System.Text.Json;
using CsCheck;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Values;

public sealed class JsonTests
{
    [Fact]
    public void Values_beside_a_changed_one_keep_their_spelling_and_order()
    {
        var source = Run.Json(
            """{"z":1.10,"a":{"k":"\u0041\/","n":[ 1E400, -0 ],"x":0},"big":123456789012345678901234567890}"""
        );

        ((MapValue)source["a"]!)["x"] = "new";

        Assert.Equal(
            """{"z":1.10,"a":{"k":"\u0041\/","n":[ 1E400, -0 ],"x":"new"},"big":123456789012345678901234567890}""",
            Written(source)
        );
    }

    [Fact]
    public void Any_text_survives_being_written_and_read_even_with_lone_surrogates() =>
        Gen.String[Gen.OneOf(Gen.Char, Gen.Char["\"\\\n\0\uD83D\uDE00a"]), 0, 700]
            .Sample(
                text =>
                {
                    var (key, value) = Run.Json(Written(new MapValue { [text] = text })).Single();
                    Assert.Equal((text, text.Length, text), (key, ((TextValue)value).Length, value.AsText()));
                },
                seed: "0000000000a1",
                iter: 300,
                threads: 1
            );

    [Fact]
    public void Ascii_with_escapes_anywhere_is_written_and_read_as_the_framework_does() =>
        Gen.String[
                Gen.Frequency((9, Gen.Char[' ', '\u007F']), (1, Gen.Char["\"\\\n\t\r\u001F\u0080\u0109\u205C"])),
                0,
                2000
            ]
            .Sample(
                text =>
                {
                    Assert.Equal(text, JsonSerializer.Deserialize<string>(Written(text)));
                    Assert.Equal(text, Run.Json($$"""{"a":{{JsonSerializer.Serialize(text)}}}""")["a"]!.AsText());
                    Assert.Equal(text, Run.Json(Written(new MapValue { ["a"] = text }))["a"]!.AsText());
                },
                seed: "0000000000a1",
                iter: 200,
                threads: 1
            );

    [Fact]
    public void A_large_value_is_forwarded_without_a_copy()
    {
        var request = Encoding.UTF8.GetBytes($$"""{"data":"{{new string('A', 100_000)}}"}""");
        using var output = new OutputBuffer();

        JsonWriter.Write(JsonReader.ReadObject(request), output);

        Assert.Contains(output.Pieces, piece => piece.Equals(new ReadOnlyMemory<byte>(request, 9, 100_000)));
        Assert.Equal(request, output.ToArray());
    }

    [Theory]
    [InlineData("""{"a":1,"a":2}""", "Duplicate field 'a'")]
    [InlineData("""{"a":{"b":}}""", "[1:11] the body is not valid JSON in UTF-8")]
    [InlineData("""{"a":1} x""", "[1:9] the body is not valid JSON in UTF-8")]
    [InlineData("""["a"]""", "the body is not a JSON object")]
    public void Malformed_json_is_refused_with_its_cause(string json, string reason) =>
        Assert.Equal(reason, Assert.Throws<IngestException>(() => Run.Json(json)).Message);

    [Fact]
    public void A_byte_order_mark_and_comments_are_read_as_the_cluster_reads_them() =>
        Assert.Equal("""{"a":[1]}""", Run.Json("\uFEFF{\"a\": /* one */ [1 // item\n]}").ToString());

    [Fact]
    public void Pretty_output_has_the_clusters_layout()
    {
        using var output = new OutputBuffer();

        JsonWriter.WritePretty(Run.Json("{'a':[1,{}],'b':[]}"), output);

        Assert.Equal(
            "{\n  \"a\" : [\n    1,\n    { }\n  ],\n  \"b\" : [ ]\n}\n",
            Encoding.UTF8.GetString(output.ToArray())
        );
    }

    private static string Written(Value value)
    {
        using var output = new OutputBuffer();
        JsonWriter.Write(value, output);
        return Encoding.UTF8.GetString(output.ToArray());
    }
}
