using IngestProxy.Http;

namespace IngestProxy.Lookups;

/// <summary>The cluster refused the credentials of a look-up.</summary>
internal sealed class LookupForbiddenException(int status, string reason)
    : ProxyException(status, "security_exception", reason)
{
    /// <summary>
    /// Whether the cluster does not accept the caller's own credentials. The request can then be forwarded, so that the
    /// cluster refuses it in its own words.
    /// </summary>
    public bool CallerIsUnknown { get; private init; }

    public static LookupForbiddenException For(int status, string privilege, bool asCaller) =>
        new(status, ReasonFor(status, privilege, asCaller)) { CallerIsUnknown = status == 401 && asCaller };

    private static string ReasonFor(int status, string privilege, bool asCaller) =>
        (status, asCaller) switch
        {
            (401, true) => "the cluster does not accept the caller's credentials",
            (401, false) => "the cluster does not accept the credentials in ingest-proxy's Upstream settings",
            (_, true) => $"ingest-proxy needs the [{privilege}] privilege to tell what a write needs: "
                + "grant it to the caller, or set Upstream:ApiKey",
            (_, false) => $"the credentials in ingest-proxy's Upstream settings lack the [{privilege}] privilege",
        };
}
