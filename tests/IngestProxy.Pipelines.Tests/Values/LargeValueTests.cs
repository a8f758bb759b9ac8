using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Values;

/// <summary>Large values take other ways through the code than small ones, which must give the same answers.</summary>
public sealed class LargeValueTests
{
    // As they stand in JSON.
    private static readonly string[] Pieces =
    [
        "a",
        "b",
        "n",
        "u0020",
        " ",
        "é",
        "€",
        "😀",
        @"\\",
        @"\n",
        @"\t",
        @"\/",
        @"\u0020",
        @"\u00e9",
        @"\ud83d",
        @"\""",
    ];

    [Theory]
    [InlineData(4, 20_000)]
    [InlineData(6000, 200)]
    [InlineData(200_000, 5)]
    public void A_string_is_searched_compared_and_trimmed_as_if_it_had_been_decoded(int longest, int rounds)
    {
        var random = new Random(longest);
        for (var round = 0; round < rounds; round++)
        {
            var pieces = random.GetItems(Pieces, random.Next(longest / 2, longest + 1));
            var text = string.Concat(pieces.Select(piece => JsonStrings.Unescape(Encoding.UTF8.GetBytes(piece))));
            TextValue Slice() => new(Encoding.UTF8.GetBytes(string.Concat(pieces)));
            var cut = random.Next(text.Length + 1);
            var extra = random.Next(2) == 0 ? "" : "a";
            var start = text[..cut] + extra;
            var end = extra + text[cut..];
            var middle = text[cut..Math.Min(cut + random.Next(200), text.Length)] + extra;
            var other = end.Length > text.Length ? text : start[..cut] + end[..(text.Length - cut)];

            Assert.Equal(text, Slice().Text);
            Assert.Equal(JavaText.Trim(text), TextOperations.Trim(Slice()).Text);
            Assert.Equal(text == other, Slice().SameAs(new TextValue(other)));
            Assert.Equal(text.Contains(middle, StringComparison.Ordinal), TextOperations.Contains(Slice(), middle));
            Assert.Equal(
                text.StartsWith(start, StringComparison.Ordinal),
                TextOperations.StartsWith(Slice(), new(start))
            );
            Assert.Equal(text.EndsWith(end, StringComparison.Ordinal), TextOperations.EndsWith(Slice(), new(end)));
        }
    }

    [Fact]
    public void A_part_is_found_wherever_it_lies_across_the_blocks_of_a_long_string()
    {
        for (var before = TextCursor.BlockLength - 10; before < TextCursor.BlockLength + 10; before++)
        {
            var json = Encoding.UTF8.GetBytes($"{new string('a', before)}ne😀dle{new string('a', 5000)}");

            Assert.True(TextOperations.Contains(new TextValue(json), "ne😀dle"));
        }
    }

    [Fact]
    public void A_large_list_is_written_in_every_format_without_being_opened()
    {
        const string Item = """{"a": [1, 2.5, {}, [], null], "é\n": {"b": true, "c": "x\ty"}}""";
        var json = $$"""{"l": [{{string.Join(", ", Enumerable.Repeat(Item, 6000))}}], "z": 1}""";
        var unopened = Run.Json(json);
        var opened = Run.Json(json);
        Assert.Equal(6000, ((ListValue)opened["l"]!).Count);

        Assert.Equal(opened.ToString(), unopened.ToString());
        Assert.Equal(Written(opened, JsonWriter.WritePretty), Written(unopened, JsonWriter.WritePretty));
        Assert.True(opened.SameAs(CborCodec.ReadObject(Written(unopened, CborCodec.Write))));
        Assert.NotNull(((ListValue)unopened["l"]!).UnopenedJson);
    }

    private static byte[] Written(Value value, Action<Value, OutputBuffer> write)
    {
        using var output = new OutputBuffer();
        write(value, output);
        return output.ToArray();
    }
}
