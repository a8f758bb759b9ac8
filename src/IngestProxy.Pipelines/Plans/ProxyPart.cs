namespace IngestProxy.Pipelines.Plans;

/// <summary>How much of a pipeline the proxy must run.</summary>
internal enum ProxyPart
{
    Nothing,
    Head,

    /// <summary>
    /// It was stored past the proxy, or it calls a pipeline that has gained an extraction step since.
    /// </summary>
    Whole,
}
