using IngestProxy.Pipelines.Values;

namespace IngestProxy.Cluster;

/// <summary>
/// What is known of the cluster's software, and so everything in which engines differ. The version is unknown where
/// nobody may ask for it, so each property says what is safe to assume then.
/// </summary>
/// <param name="Kind">The kind of cluster, from its root or from the product header of any answer.</param>
/// <param name="Version">The version that the cluster's root names, or null if the root has not been read.</param>
internal sealed record Engine(EngineKind Kind, Version? Version)
{
    public static Engine Unknown { get; } = new(EngineKind.Unknown, Version: null);

    public bool IsElastic => Kind is EngineKind.Elasticsearch or EngineKind.Serverless;

    /// <summary>
    /// Whether the cluster is treated as OpenSearch. That decides a few wordings, and whether <c>_dynamic_templates</c>
    /// is metadata.
    /// </summary>
    public bool IsOpenSearch => !IsElastic;

    /// <summary>Serverless answers 410 to <c>/_template</c>.</summary>
    public bool HasLegacyTemplates => Kind != EngineKind.Serverless;

    /// <summary>
    /// Serverless hides <c>index.uuid</c>, so an index without a pipeline is missing from a look-up of settings.
    /// </summary>
    public bool ShowsEverySetting => Kind != EngineKind.Serverless;

    /// <summary>
    /// Since 9.2, a document that is read lacks its vectors unless <c>_source_exclude_vectors</c> is false.
    /// </summary>
    public bool MayHideVectors => IsElastic && !IsElasticsearchBefore(9, 2);

    /// <summary>Since 8.19 and 9.1, a data stream can keep the documents that fail, and answer 201 for them.</summary>
    public bool MayHaveFailureStores => IsElastic && !IsElasticsearchBefore(8, 19);

    /// <summary><c>POST /_ingest/_simulate</c> came with 8.12.</summary>
    public bool MaySimulateWrites => IsElastic && !IsElasticsearchBefore(8, 12);

    /// <summary>Elasticsearch 7 and OpenSearch 1 name a mapping type in each answer to a write.</summary>
    public bool AnswersWithTypes =>
        IsElasticsearchBefore(8, 0) || (Kind == EngineKind.OpenSearch && Version is { Major: 1 });

    /// <summary>Whether a path may name a mapping type, as in <c>/INDEX/_doc/_search</c>.</summary>
    /// <param name="asksForVersion7">
    /// Whether the request has <c>compatible-with=7</c>, which Elasticsearch 8 honours.
    /// </param>
    public bool MayTakeTypedPaths(bool asksForVersion7) =>
        AnswersWithTypes || (Kind != EngineKind.Serverless && Version is null) || (IsElastic && asksForVersion7);

    /// <returns>Null if the answer is not that of a cluster's root.</returns>
    public static Engine? FromRoot(MapValue? root)
    {
        if (root?["version"] is not MapValue version)
        {
            return null;
        }

        var numberWithoutSuffix = version["number"]?.AsText()?.Split('-')[0];
        var number = System.Version.TryParse(numberWithoutSuffix, out var parsed) ? parsed : null;
        if (version["distribution"]?.AsText() == "opensearch")
        {
            return new Engine(EngineKind.OpenSearch, number);
        }

        if (version["build_flavor"]?.AsText() == "serverless")
        {
            return new Engine(EngineKind.Serverless, number);
        }

        // In its compatibility mode, OpenSearch claims to be Elasticsearch 7.10.2, and only its tagline gives it away.
        var isDisguised = root["tagline"]?.AsText()?.Contains("OpenSearch", StringComparison.Ordinal) == true;
        return isDisguised
            ? new Engine(EngineKind.OpenSearch, Version: null)
            : new Engine(EngineKind.Elasticsearch, number);
    }

    public override string ToString() =>
        Kind == EngineKind.Serverless ? "Elastic Cloud Serverless" : $"{Kind} {Version}".Trim();

    private bool IsElasticsearchBefore(int major, int minor) =>
        Kind == EngineKind.Elasticsearch && Version is not null && Version < new Version(major, minor);
}
