using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;

namespace IngestProxy.Tests.Scripted;

/// <summary>
/// Takes the place of the connections to a cluster. It answers look-ups from its state, and each write with the next
/// reply of its script. It runs no pipeline: tests that need the cluster's own results use a real engine.
/// </summary>
internal sealed class ScriptedCluster : HttpMessageHandler
{
    private readonly ConcurrentQueue<ClusterCall> _calls = new();
    private readonly ConcurrentQueue<Reply> _script = new();
    private readonly ConcurrentDictionary<string, string> _pipelines = new();
    private readonly ConcurrentDictionary<string, JsonNode> _mappings = new();

    public EngineProfile Profile { get; set; } = EngineProfile.OpenSearch;

    /// <summary>By index. Every index exists.</summary>
    public ConcurrentDictionary<string, string> DefaultPipelines { get; } = new();

    /// <summary>
    /// The sources that can be read, by id. Each has the sequence number 7, and may start with a <c>vector</c>.
    /// </summary>
    public ConcurrentDictionary<string, string> Documents { get; } = new();

    /// <summary>Is asked before all else, and may give a reply to any call.</summary>
    public Func<ClusterCall, Reply?> Intercept { get; set; } = _ => null;

    public IReadOnlyList<ClusterCall> Calls => [.. _calls];

    public IReadOnlyList<ClusterCall> Writes => [.. _calls.Where(call => call.IsWrite)];

    /// <summary>Gives the next writes these replies. Later ones succeed.</summary>
    public void Script(params Reply[] replies)
    {
        foreach (var reply in replies)
        {
            _script.Enqueue(reply);
        }
    }

    public void ForgetCalls() => _calls.Clear();

    protected override async Task<HttpResponseMessage> SendAsync(
        HttpRequestMessage request,
        CancellationToken cancellationToken
    )
    {
        var call = await ClusterCall.ReadAsync(request);
        _calls.Enqueue(call);
        var reply = Intercept(call)
            ?? Profile.Rules.Select(rule => rule(call)).FirstOrDefault(found => found is not null);
        var response = (reply ?? (call.IsWrite ? NextReply(call) : AnswerFromState))(call);
        if (Profile.IsElastic && response.StatusCode != HttpStatusCode.Unauthorized)
        {
            response.Headers.Add("X-Elastic-Product", "Elasticsearch");
        }

        return response;
    }

    private Reply NextReply(ClusterCall call) =>
        _script.TryDequeue(out var reply) ? reply
        : call.Segments[^1] == "_bulk" ? Replies.Items()
        : Replies.Whole(Replies.Created);

    private HttpResponseMessage AnswerFromState(ClusterCall call)
    {
        switch (call.Method, call.Segments)
        {
            case ("GET" or "HEAD", []):
                return Replies.Json(200, Profile.Root);
            case ("PUT", ["_ingest", "pipeline", var id]):
                _pipelines[id] = call.Body;
                return Replies.Json(200, """{"acknowledged":true}""");
            case ("GET", ["_ingest", "pipeline", var id]):
                return _pipelines.TryGetValue(id, out var stored)
                    ? Replies.Json(200, $$"""{"{{id}}":{{stored}}}""")
                    : Replies.Json(404, "{}");
            case ("PUT", [var index]):
                _mappings[index] = JsonNode.Parse(call.Body)!["mappings"]!;
                return Replies.Json(200, """{"acknowledged":true}""");
            case ("GET", [var index, "_mapping"]):
                return Replies.Json(
                    200,
                    _mappings.TryGetValue(index, out var mappings)
                        ? $$"""{"{{index}}":{"mappings":{{mappings.ToJsonString()}} } }"""
                        : "{}"
                );
            case ("GET", [var index, "_settings", _]):
                var pipeline = DefaultPipelines.GetValueOrDefault(index, "_none");
                return Replies.Json(
                    200,
                    $$"""{"{{index}}":{"settings":{"index":{"default_pipeline":"{{pipeline}}"} } } }"""
                );
            case ("GET", [var index, "_doc", var id]):
                var showsVectors =
                    !Profile.HidesVectors
                    || call.Target.Contains("_source_exclude_vectors=false", StringComparison.Ordinal);
                return ReadDocument(index, id, showsVectors);
            default:
                return Replies.Json(400, $$"""{"error":"no handler found for uri [{{call.Path}}]"}""");
        }
    }

    private HttpResponseMessage ReadDocument(string index, string id, bool showsVectors) =>
        Documents.TryGetValue(id, out var source)
            ? Replies.Json(
                200,
                $$"""
                {"_index":"{{index}}","_id":"{{id}}","_version":2,"_seq_no":7,"_primary_term":1,"found":true,
                "_source":{{(
                    showsVectors ? source : source.Replace("\"vector\":[0.5],", "", StringComparison.Ordinal)
                )}} }
                """
            )
            : Replies.Json(404, $$"""{"_index":"{{index}}","_id":"{{id}}","found":false}""");
}
