using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Conformance;

/// <summary>Gives an answer the form of an <c>.expected</c> file, without what differs between runs.</summary>
internal static partial class RecordedAnswer
{
    // The proxy's guess of a language differs from Tika's by design.
    // csharpier-ignore
    private static readonly HashSet<string> UnrecordedKeys =
    [
        "took", "ingest_took", "throttled_millis", "timestamp", "created_date_millis", "modified_date_millis",
        "_shards", "_seq_no", "_primary_term", "_score", "max_score", "failure_store", "language",
    ];

    /// <param name="answer">As it came.</param>
    /// <param name="request">Says how much of the answer counts.</param>
    /// <param name="name">What <c>$id</c> stood for.</param>
    public static JsonObject Of(Answer answer, RecordedRequest request, string name)
    {
        var recorded = new JsonObject { ["status"] = answer.Status };
        if (request.Has("status-only"))
        {
            return recorded;
        }

        var body = answer.Body.Replace(name, RecordedRequest.NameVariable);
        var isJson = body.StartsWith('{') || body.StartsWith('[');
        recorded["body"] = isJson ? Stable(JsonNode.Parse(body), "", request.Has("reason")) : body;
        return recorded;
    }

    private static JsonNode? Stable(JsonNode? node, string key, bool withReason)
    {
        switch (node)
        {
            case JsonObject map:
                var isError = key == "error" && map.ContainsKey("type");
                var kept = map.Where(member =>
                    isError
                        ? member.Key == "type" || (member.Key == "reason" && withReason)
                        : !UnrecordedKeys.Contains(member.Key)
                );
                return new JsonObject(
                    kept.Select(member => KeyValuePair.Create(member.Key, Stable(member.Value, member.Key, withReason)))
                );
            case JsonArray list:
                return new JsonArray([.. list.Select(item => Stable(item, "", withReason))]);
            case JsonValue id when key == "_id" && GeneratedId().IsMatch(id.ToString()):
                return "<generated>";
            case JsonValue index when key == "_index":
                return DateInName().Replace(index.ToString(), "");
            default:
                return node?.DeepClone();
        }
    }

    [GeneratedRegex(@"^[\w-]{20}$")]
    private static partial Regex GeneratedId();

    [GeneratedRegex(@"-\d{4}\.\d{2}\.\d{2}")]
    private static partial Regex DateInName();
}
