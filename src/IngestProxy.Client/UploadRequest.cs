using Elastic.Clients.Elasticsearch;

namespace IngestProxy.Client;

/// <summary>Where an uploaded file goes. An option that is null is not sent.</summary>
/// <param name="index">The index, alias or data stream.</param>
public sealed class UploadRequest(string index)
{
    /// <summary>The index, alias or data stream.</summary>
    public string Index { get; } = index ?? throw new ArgumentNullException(nameof(index));

    /// <summary>The document's id. Without one, the cluster makes it up.</summary>
    public string? Id { get; set; }

    /// <summary>The file's name.</summary>
    public string? Name { get; set; }

    /// <summary>An object with the document's other fields. The client's source serializer writes it.</summary>
    public object? Document { get; set; }

    /// <summary>The pipeline that reads the file. Without one, a default pipeline or the mapping type must.</summary>
    public string? Pipeline { get; set; }

    /// <summary>The field in which the pipeline or the mapping finds the file. The default is <c>data</c>.</summary>
    public string? Field { get; set; }

    /// <summary>
    /// The field that gets <see cref="Name"/>. The default is <c>name</c>, and an empty one stores none.
    /// </summary>
    public string? NameField { get; set; }

    /// <summary>The value that chooses the shard.</summary>
    public string? Routing { get; set; }

    /// <summary>When the document becomes searchable.</summary>
    public Refresh? Refresh { get; set; }

    /// <summary><see cref="OpType.Create"/> refuses to replace a document.</summary>
    public OpType? OpType { get; set; }
}
