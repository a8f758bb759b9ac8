using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IngestProxy.EndToEnd.Tests.Manual;

/// <summary>A block of requests in a page, and the answer that the page shows for the last of them.</summary>
internal sealed partial record Example(int Line, string Script, string? Shown)
{
    public const string Address = "127.0.0.1:9200";

    public static IReadOnlyList<Example> FindAll(string page)
    {
        var parts = BlockOrHeading().Matches(page);
        return
        [
            .. parts
                .Index()
                .Where(part =>
                    CodeOf(part.Item, "sh") is { } code
                    && Curl().IsMatch(code)
                    && code.Contains(Address, StringComparison.Ordinal)
                )
                .Select(part => new Example(
                    page.AsSpan(0, part.Item.Index).Count('\n') + 1,
                    CodeOf(part.Item, "sh")!,
                    CodeOf(parts.ElementAtOrDefault(part.Index + 1), "json")
                )),
        ];
    }

    /// <summary>Whether an answer has all that a page shows of it.</summary>
    public static bool Holds(JsonNode? answer, JsonNode? shown) =>
        shown switch
        {
            JsonObject members => answer is JsonObject all
                && members.All(member =>
                    all.TryGetPropertyValue(member.Key, out var value) && Holds(value, member.Value)
                ),
            JsonArray items => answer is JsonArray all
                && all.Count == items.Count
                && all.Zip(items).All(pair => Holds(pair.First, pair.Second)),
            _ when TextOf(shown) is { } pattern => TextOf(answer) is { } text
                && Regex.IsMatch(
                    text,
                    $@"\A{string.Join(".*", pattern.Split('…').Select(Regex.Escape))}\z",
                    RegexOptions.Singleline
                ),
            _ => JsonNode.DeepEquals(answer, shown),
        };

    private static string? TextOf(JsonNode? node) =>
        node is JsonValue value && value.TryGetValue<string>(out var text) ? text : null;

    private static string? CodeOf(Match? part, string language) =>
        part?.Groups["language"].Value == language
            ? Regex.Replace(part.Groups["code"].Value, $"(?m)^{part.Groups["indent"].Value}", "")
            : null;

    [GeneratedRegex(
        @"^(?<indent> *)```(?<language>\w*)[^\n]*\n(?<code>.*?)^ *```|^#+ ",
        RegexOptions.Multiline | RegexOptions.Singleline
    )]
    private static partial Regex BlockOrHeading();

    [GeneratedRegex(@"^[^#\n]*\bcurl\s", RegexOptions.Multiline)]
    private static partial Regex Curl();
}
