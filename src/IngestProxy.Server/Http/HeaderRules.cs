using System.Collections.Frozen;

namespace IngestProxy.Http;

/// <summary>Decides which headers are forwarded with a request or an answer whose body the proxy has read.</summary>
internal static class HeaderRules
{
    public const string Product = "X-Elastic-Product";
    public const string OpaqueId = "X-Opaque-Id";

    // csharpier-ignore
    private static readonly FrozenSet<string> HopByHopHeaders = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Connection", "Keep-Alive", "Proxy-Connection", "Proxy-Authenticate", "Proxy-Authorization", "TE", "Trailer",
        "Transfer-Encoding", "Upgrade", "HTTP2-Settings", "Host", "Expect", "Content-Length", "Content-Encoding",
        "Content-MD5",
        "Accept-Encoding"
    );

    public static bool IsForwarded(string name) => !name.StartsWith(':') && !HopByHopHeaders.Contains(name);
}
