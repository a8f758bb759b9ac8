namespace IngestProxy.Cluster;

internal enum EngineKind
{
    /// <summary>
    /// No answer has told yet. Such a cluster is treated as OpenSearch, which sends no sign of itself.
    /// </summary>
    Unknown,
    OpenSearch,
    Elasticsearch,

    /// <summary>
    /// Elastic Cloud Serverless. It has the newest Elasticsearch's features, whatever version it names.
    /// </summary>
    Serverless,
}
