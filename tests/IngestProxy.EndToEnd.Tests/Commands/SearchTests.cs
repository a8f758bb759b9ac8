using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Commands;

public sealed class SearchTests(TestBed bed) : FolderTest(bed)
{
    [Fact]
    public async Task English_chinese_and_japanese_words_are_found_and_a_phrase_ranks_first()
    {
        Write("ja.txt", "東京都の図書館でカタログを読む。");
        Write("other.txt", "京都の東に書がある。");
        Write("zh.txt", "我的猫喜欢北京烤鸭。");
        Write("apart.txt", "Water, water is high, high");
        Write("tide_table.txt", "At noon the café has high water on its steps");
        await IndexAsync();

        Assert.Equal(["ja.txt"], await FindAsync("東京"));
        Assert.Equal(["ja.txt"], await FindAsync("図書館でｶﾀﾛｸﾞ"));
        Assert.Equal(["zh.txt"], await FindAsync("猫"));
        Assert.Equal(["tide_table.txt", "apart.txt"], await FindAsync("high water"));
        Assert.Equal(["tide_table.txt"], await FindAsync("table CAFE"));
    }

    [Fact]
    public async Task The_words_are_text_and_never_query_syntax()
    {
        Write("a.txt", "Ebb and flood");
        await IndexAsync();

        Assert.Equal(["a.txt"], await FindAsync("--ebb \"(flood / \\"));
        Assert.Empty(await FindAsync("ebb OR nothing"));
        Assert.Empty(await FindAsync("*"));
    }

    [Fact]
    public async Task A_passage_from_the_end_of_a_long_text_is_highlighted()
    {
        Write(
            "long.txt",
            string.Concat(Enumerable.Repeat("The tide comes in. ", 80_000)) + "A <em>lighthouse</em> stands here."
        );
        await IndexAsync("--indexed-chars", "-1");

        var passage = JsonNode.Parse((await RunAsync("search", "lighthouse", "--json")).Output)!["passages"]![0]!;

        Assert.EndsWith("A <em>lighthouse</em> stands here.", (string?)passage["text"], StringComparison.Ordinal);
        Answer.AssertJson("""["lighthouse"]""", passage["matches"]);
    }

    [Fact]
    public async Task Neither_a_name_nor_a_text_reaches_the_terminal_as_an_escape_code()
    {
        Write("a\e[2J.txt", "The ferry \e[31m leaves\nat \u009B2J nine \u202E sharp");
        await IndexAsync();

        Assert.Equal(
            (0, $"{At("a\\u001b[2J.txt")}\n  The ferry \uFFFD[31m leaves at \\u009b2J nine \\u202e sharp"),
            await RunAsync("search", "ferry")
        );
        Assert.DoesNotMatch("[\e\u009B\u202E]", (await RunAsync("search", "ferry", "--json")).Output);
    }

    [Fact]
    public async Task A_missing_index_says_how_to_make_it() =>
        AssertRun(1, "Make it with ingest-proxy index", await RunAsync("search", "ebb"));
}
