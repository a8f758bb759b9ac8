namespace IngestProxy.Pipelines.Chains;

/// <summary>Which tails are left to the cluster.</summary>
internal enum TailPolicy
{
    /// <summary>
    /// Those that have a step. Even a guard alone has the cluster parse the document and write it again.
    /// </summary>
    LeaveThoseWithSteps,

    /// <summary>Empty ones too, as for a caller who asks the cluster which pipelines it ran.</summary>
    LeaveAll,

    /// <summary>The proxy runs them, for a document that the cluster has refused once, perhaps in a tail.</summary>
    LeaveNone,
}
