using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace IngestProxy.Tests.Scripted;

internal sealed record ProxyAnswer(int Status, IHeaderDictionary Headers, string Body)
{
    public JsonNode Json => JsonNode.Parse(Body)!;

    public string? ErrorType => Json["error"]?["type"]?.ToString();

    /// <summary>A bulk's entries, without the action around each.</summary>
    public IReadOnlyList<JsonNode> Entries
    {
        get
        {
            Assert.True(Status == 200, Body);
            return [.. Json["items"]!.AsArray().Select(entry => entry!.AsObject().Single().Value!)];
        }
    }

    public int[] Statuses => [.. Entries.Select(entry => (int)entry["status"]!)];
}
