using System.Security.Cryptography;
using IngestProxy.Http;

namespace IngestProxy.Cluster;

/// <summary>Marks each call to the cluster as this process's, so that one which comes back to it is refused.</summary>
internal sealed class LoopGuard
{
    public const int Status = StatusCodes.Status508LoopDetected;
    private const string Header = "X-Ingest-Proxy-Via";

    private readonly string _id = RandomNumberGenerator.GetHexString(16, lowercase: true);

    public static ProxyException Error() =>
        new(
            Status,
            "illegal_state_exception",
            "ingest-proxy got its own request back: its --upstream leads to itself, not to the cluster"
        );

    /// <summary>Adds this process's mark. The marks of other proxies on the way are kept.</summary>
    public void Mark(HttpRequestMessage request) => request.Headers.TryAddWithoutValidation(Header, _id);

    public bool HasPassedHere(HttpRequest request) =>
        request.Headers.TryGetValue(Header, out var marks) && marks.ToString().Contains(_id, StringComparison.Ordinal);
}
