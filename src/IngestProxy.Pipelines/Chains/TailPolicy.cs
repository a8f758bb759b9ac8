namespace IngestProxy.Pipelines.Chains;

/// <summary>Which tails are left to the cluster.</summary>
internal enum TailPolicy
{
    /// <summary>
    /// Only tails that have a step are left. Even a guard alone makes the cluster parse the document and write it
    /// again.
    /// </summary>
    LeaveThoseWithSteps,

    /// <summary>Empty tails are left too, as for a caller who asks the cluster which pipelines it ran.</summary>
    LeaveAll,

    /// <summary>
    /// The proxy runs every tail. This is for a document that the cluster has refused once, perhaps in a tail.
    /// </summary>
    LeaveNone,
}
