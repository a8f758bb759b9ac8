using System.Text.Json.Nodes;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

internal static class JsonExtensions
{
    /// <summary>The entries of a list that may be absent.</summary>
    public static IEnumerable<JsonNode> Each(this JsonNode node, string key) =>
        node[key]?.AsArray().OfType<JsonNode>() ?? [];

    public static string Text(this JsonNode node, string key) => node[key]!.ToString();

    public static string[] Texts(this JsonNode list) => [.. list.AsArray().GetValues<string>()];
}
