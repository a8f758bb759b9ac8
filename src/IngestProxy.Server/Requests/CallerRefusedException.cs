using IngestProxy.Cluster;

namespace IngestProxy.Requests;

/// <summary>The cluster does not accept a request's sender.</summary>
/// <param name="refusal">Its answer, for the caller. Whoever catches this disposes of it.</param>
internal sealed class CallerRefusedException(ClusterResponse refusal) : Exception(refusal.Reason)
{
    public ClusterResponse Refusal { get; } = refusal;
}
