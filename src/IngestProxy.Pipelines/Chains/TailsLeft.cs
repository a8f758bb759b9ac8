namespace IngestProxy.Pipelines.Chains;

/// <summary>Which tails the cluster runs.</summary>
internal enum TailsLeft
{
    /// <summary>Those that have a step. Even a guard alone has the cluster parse the document and write it again.</summary>
    WithSteps,

    /// <summary>Empty ones too, as for a caller who asks the cluster which pipelines it ran.</summary>
    All,

    /// <summary>For documents that the cluster has refused once, as it may have in a tail.</summary>
    None,
}
