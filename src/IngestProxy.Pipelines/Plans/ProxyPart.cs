namespace IngestProxy.Pipelines.Plans;

/// <summary>How much of a pipeline the proxy must run.</summary>
internal enum ProxyPart
{
    Nothing,
    Head,

    /// <summary>
    /// Every step: the pipeline is not adopted, or it calls a pipeline that has gained an extraction step since it was
    /// stored.
    /// </summary>
    Whole,
}
