using System.Collections.Frozen;

namespace IngestProxy.Http;

/// <summary>Which headers pass a hop at which the proxy has read the body.</summary>
internal static class HeaderRules
{
    public const string Product = "X-Elastic-Product";
    public const string OpaqueId = "X-Opaque-Id";

    // csharpier-ignore
    private static readonly FrozenSet<string> OfOneHop = FrozenSet.Create(
        StringComparer.OrdinalIgnoreCase,
        "Connection", "Keep-Alive", "Proxy-Connection", "Proxy-Authenticate", "Proxy-Authorization", "TE", "Trailer",
        "Transfer-Encoding", "Upgrade", "HTTP2-Settings", "Host", "Expect", "Content-Length", "Content-Encoding",
        "Content-MD5",
        "Accept-Encoding"
    );

    public static bool IsForwarded(string name) => !name.StartsWith(':') && !OfOneHop.Contains(name);
}
