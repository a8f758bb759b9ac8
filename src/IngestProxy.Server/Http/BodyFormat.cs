namespace IngestProxy.Http;

/// <summary>The formats in which a cluster takes and gives a body.</summary>
internal enum BodyFormat
{
    /// <summary>A format that the cluster will refuse.</summary>
    Unknown,
    Json,
    Cbor,
    Smile,
    Yaml,
}
