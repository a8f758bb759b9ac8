namespace IngestProxy.Pipelines.Plans;

/// <summary>How much of a pipeline the proxy must run.</summary>
internal enum Share
{
    Nothing,
    Head,

    /// <summary>It is older than the proxy, or it calls a pipeline that has gained a local step since it was stored.</summary>
    Whole,
}
