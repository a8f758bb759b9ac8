using IngestProxy.Cluster;

namespace IngestProxy.Requests;

/// <summary>The cluster does not accept a request's sender.</summary>
/// <param name="refusal">
/// The cluster's answer, to be relayed to the caller. Whoever catches the exception disposes of it.
/// </param>
internal sealed class CallerRefusedException(ClusterResponse refusal) : Exception(refusal.Reason)
{
    public ClusterResponse Refusal { get; } = refusal;
}
