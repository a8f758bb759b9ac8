using System.Net;
using System.Text.Json.Nodes;

namespace IngestProxy.Tests.Scripted;

/// <summary>
/// How the scripted cluster answers a call. The errors are worded as OpenSearch 3 and Elasticsearch 8 word them.
/// </summary>
public delegate HttpResponseMessage Reply(ClusterCall call);

internal static class Replies
{
    public static readonly Result Created = new(201, Outcome: "created");
    public static readonly Result Updated = new(200, Outcome: "updated");
    public static readonly Result NotFound = new(404, Outcome: "not_found");
    public static readonly Result Conflict = Error(409, "version_conflict_engine_exception", "[1]: version conflict");
    public static readonly Result Missing = Error(404, "document_missing_exception", "[1]: document missing");
    public static readonly Result Rejected = Error(429, "es_rejected_execution_exception", "rejected execution");

    public static readonly Result RefusedByStandIn = Error(
        500,
        "fail_processor_exception",
        "this document must be sent through ingest-proxy, which runs the [xml] step of its pipeline"
    );

    public static readonly Result RefusedByForbiddenField = Error(
        400,
        "mapper_parsing_exception",
        "Field [_field_names] is a metadata field and cannot be added inside a document."
    );

    /// <summary>No byte of the call reaches the cluster.</summary>
    public static readonly Reply NoConnection = _ =>
        throw new HttpRequestException(HttpRequestError.ConnectionError, "refused");

    /// <summary>The cluster may have applied the call.</summary>
    public static readonly Reply LostAnswer = _ =>
        throw new HttpRequestException(HttpRequestError.ResponseEnded, "ended");

    public static Result Error(int status, string type, string reason) => new(status, type, reason);

    public static Result TextForObject(string field) =>
        Error(
            400,
            "mapper_parsing_exception",
            $"object mapping for [{field}] tried to parse field [{field}] as object, but found a concrete value"
        );

    /// <summary>An answer to the call as a whole.</summary>
    public static Reply Whole(Result result) => call => Json(result.Status, result.ToAnswer(call).ToJsonString());

    /// <summary>An answer to a bulk. Items past the given results are created.</summary>
    public static Reply Items(params Result[] results) =>
        call =>
        {
            var entries = call.Items.Select(
                (item, at) =>
                    new JsonObject { [item.Action] = (results.ElementAtOrDefault(at) ?? Created).ToEntry(item, call) }
            );
            var answer = new JsonObject
            {
                ["took"] = 3,
                ["errors"] = results.Any(result => result.Type is not null),
                ["items"] = new JsonArray([.. entries]),
            };
            return Json(200, answer.ToJsonString());
        };

    public static Reply Raw(int status, string body) => _ => Json(status, body);

    public static HttpResponseMessage Json(int status, string body) =>
        new((HttpStatusCode)status) { Content = new StringContent(body, mediaType: new("application/json")) };
}

/// <summary>What became of one document in the cluster.</summary>
public sealed record Result(int Status, string? Type = null, string? Reason = null, string? Outcome = null)
{
    /// <summary>The data stream whose failure store has taken it, if any has.</summary>
    public string? DivertedFrom { get; init; }

    public JsonObject ToAnswer(ClusterCall call) =>
        Type is null
            ? Success(call.Segments[0], call.Segments.ElementAtOrDefault(2))
            : new JsonObject { ["error"] = ErrorJson(), ["status"] = Status };

    public JsonObject ToEntry(SentItem item, ClusterCall call)
    {
        var index = item.Parameters["_index"]?.ToString() ?? call.Segments[0];
        var entry = Type is null
            ? Success(index, item.Id)
            : new JsonObject
            {
                ["_index"] = index,
                ["_id"] = item.Id,
                ["error"] = ErrorJson(),
            };
        entry["status"] = Status;
        return entry;
    }

    private JsonObject ErrorJson() => new() { ["type"] = Type, ["reason"] = Reason };

    private JsonObject Success(string index, string? id)
    {
        JsonObject answer = new()
        {
            ["_index"] = index,
            ["_id"] = id ?? "generated",
            ["result"] = Outcome,
            ["_seq_no"] = 8,
            ["_primary_term"] = 1,
        };
        if (DivertedFrom is not null)
        {
            (answer["_index"], answer["failure_store"]) = ($".fs-{DivertedFrom}-2025.11.04-000002", "used");
        }

        return answer;
    }
}
