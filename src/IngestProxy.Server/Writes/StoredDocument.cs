using IngestProxy.Cluster;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The cluster's answer to reading one document by its id.</summary>
internal sealed class StoredDocument
{
    private readonly MapValue _answer;
    private readonly string _index;
    private readonly string _id;

    private StoredDocument(MapValue answer, string index, string id)
    {
        _answer = answer;
        _index = index;
        _id = id;
    }

    /// <summary>Why the document could not be read. A document that does not exist is not an error.</summary>
    public IngestException? Error { get; private set; }

    /// <summary>The document's source, or null if the document does not exist.</summary>
    public MapValue? Source => _answer["_source"] as MapValue;

    public Value? Routing => _answer["_routing"];

    public Value? SeqNo => _answer["_seq_no"];

    public Value? PrimaryTerm => _answer["_primary_term"];

    public static StoredDocument Of(ClusterResponse response, string index, string id)
    {
        // The body is copied, so that the document outlasts the response.
        ValueLimit.Check(response.Body.Length);
        var answer = JsonReader.TryReadObject(response.Body.ToArray()) ?? [];
        var document = new StoredDocument(answer, index, id);

        // Elasticsearch would keep the embeddings of semantic_text fields as they are, even for a text that has
        // changed. Without them it makes new ones.
        document.Source?.Remove("_inference_fields");

        // An update creates a missing index, so that is no error. A read by id reports a data stream as missing too,
        // but a data stream takes no updates.
        var indexIsMissing =
            response.ErrorType == "index_not_found_exception" && answer.Find("error", "excluded_ds") is null;
        if (answer["found"] is not BoolValue && !indexIsMissing)
        {
            var status = response.Status >= 400 ? response.Status : StatusCodes.Status502BadGateway;
            document.Error = new IngestException(response.ErrorType, response.Reason) { Status = status };
        }
        else if (answer["found"] == BoolValue.True && document.Source is null)
        {
            document.Error = document.ErrorOf("document_source_missing_exception", "document source missing", 400);
        }

        return document;
    }

    /// <summary>
    /// Returns false only if the parameter is a condition of a write, and this document does not meet it.
    /// </summary>
    public bool Meets(ParameterChange parameter) =>
        parameter.Name switch
        {
            "if_seq_no" => parameter.Text == SeqNo?.ToString(),
            "if_primary_term" => parameter.Text == PrimaryTerm?.ToString(),
            _ => true,
        };

    /// <summary>What the cluster says of an update without an upsert, if there is no document.</summary>
    public IngestException MissingError() => ErrorOf("document_missing_exception", "document missing", 404);

    /// <summary>What the cluster says of an update that changes nothing.</summary>
    public MapValue NoopAnswer()
    {
        var answer = Dropped.Answer(_answer);
        answer["_seq_no"] = SeqNo;
        answer["_primary_term"] = PrimaryTerm;
        return answer;
    }

    private IngestException ErrorOf(string type, string reason, int status) =>
        new(type, $"[{_id}]: {reason}")
        {
            Status = status,
            Details = new MapValue { ["index"] = _answer["_index"] ?? _index },
        };
}
