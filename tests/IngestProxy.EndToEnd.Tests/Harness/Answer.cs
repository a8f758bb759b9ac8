using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>An HTTP answer, and ways to say what it should be.</summary>
public sealed record Answer(int Status, byte[] Bytes, IReadOnlyDictionary<string, string> Headers)
{
    public string Body => Encoding.UTF8.GetString(Bytes);

    public JsonNode Json => JsonNode.Parse(Bytes)!;

    /// <summary>A bulk's entries, without the action around each.</summary>
    public IReadOnlyList<JsonNode> Items =>
        [.. Expect(200)["items"]!.AsArray().Select(item => item!.AsObject().Single().Value!)];

    public IReadOnlyList<(string? Id, int Status)> Statuses =>
        [.. Items.Select(item => ((string?)item["_id"], (int)item["status"]!))];

    /// <summary>The value at a path of keys and indices, such as <c>hits.hits.0._id</c>.</summary>
    public JsonNode? this[string path] =>
        path.Split('.')
            .Aggregate((JsonNode?)Json, (node, key) =>
                node is JsonArray list
                    ? list.ElementAtOrDefault(int.Parse(key, CultureInfo.InvariantCulture))
                    : node?[key]
            );

    public string? Text(string path) => this[path]?.ToString();

    public Answer Expect(int status)
    {
        Assert.True(Status == status, $"Expected status {status}, got {Status}: {Body}");
        return this;
    }

    public void ExpectError(int status, string type, string reason)
    {
        Assert.Equal(type, Expect(status).Text("error.type"));
        Assert.Contains(reason, Text("error.reason"), StringComparison.Ordinal);
    }

    /// <summary>Equal as JSON, whatever the order of keys.</summary>
    public static void AssertJson(string expected, JsonNode? actual) =>
        Assert.True(
            JsonNode.DeepEquals(JsonNode.Parse(expected), actual),
            $"Expected {expected}\nbut got  {actual?.ToJsonString()}"
        );
}
