namespace IngestProxy.Cluster;

internal enum EngineKind
{
    /// <summary>
    /// No answer has revealed the kind yet. The cluster is treated as OpenSearch, which sends no product header.
    /// </summary>
    Unknown,
    OpenSearch,
    Elasticsearch,

    /// <summary>
    /// Elastic Cloud Serverless. It has the newest Elasticsearch's features, whatever version it names.
    /// </summary>
    Serverless,
}
