namespace IngestProxy.Http;

/// <summary>The formats in which a cluster takes and gives a body.</summary>
internal enum BodyFormat
{
    /// <summary>The cluster will refuse it.</summary>
    Unknown,
    Json,
    Cbor,
    Smile,
    Yaml,
}
