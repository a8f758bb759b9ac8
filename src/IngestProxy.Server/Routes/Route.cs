namespace IngestProxy.Routes;

/// <summary>The kinds of request that the proxy tells apart.</summary>
internal enum Route
{
    /// <summary>Not ours: streamed to the cluster.</summary>
    PassThrough,

    /// <summary>Streamed too, but it may change which pipelines a write goes through.</summary>
    Change,
    Document,
    Update,
    Bulk,
    PutPipeline,
    GetPipelines,
    Simulate,

    /// <summary>Creates an index or stores a template, with mappings and settings in its body.</summary>
    Define,
    PutMapping,
    GetMappings,
    Nodes,
    CatPlugins,
    Own,
}
