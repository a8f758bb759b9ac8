using IngestProxy.Http;

namespace IngestProxy.Cluster;

/// <summary>The cluster refused the credentials of a look-up.</summary>
internal sealed class LookupForbiddenException(int status, string reason) : ProxyException(status, "security_exception", reason)
{
    /// <summary>Whether it is the caller that the cluster does not accept. It will say so itself, in its own way.</summary>
    public bool CallerIsUnknown { get; init; }
}
