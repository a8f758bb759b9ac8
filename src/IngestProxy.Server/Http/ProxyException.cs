using IngestProxy.Pipelines.Values;

namespace IngestProxy.Http;

/// <summary>
/// A request cannot be served, through no fault of its documents. No pipeline's failure handler catches this exception.
/// </summary>
internal class ProxyException(int status, string type, string reason, Exception? cause = null)
    : Exception(reason, cause)
{
    public int Status { get; } = status;

    public static ProxyException Overloaded(string reason) =>
        new(
            StatusCodes.Status429TooManyRequests,
            "es_rejected_execution_exception",
            $"ingest-proxy cannot take this now: {reason}"
        );

    public static ProxyException TooLarge(string reason) =>
        new(StatusCodes.Status413PayloadTooLarge, "content_too_long_exception", reason);

    /// <summary>Whether no byte of the request can have reached the cluster.</summary>
    public static bool IsFailedConnect(Exception? fault) =>
        (fault as HttpRequestException)?.HttpRequestError
            is HttpRequestError.ConnectionError
                or HttpRequestError.NameResolutionError
                or HttpRequestError.SecureConnectionError
                or HttpRequestError.ProxyTunnelError;

    /// <summary>503 where the cluster cannot have seen the request, and 502 where it may have applied it.</summary>
    public static ProxyException ClusterUnreachable(Exception fault) =>
        (fault as HttpRequestException)?.HttpRequestError switch
        {
            HttpRequestError.ConnectionError
            or HttpRequestError.NameResolutionError
            or HttpRequestError.ProxyTunnelError => new(
                503,
                "connect_exception",
                $"ingest-proxy cannot reach the cluster: {fault.GetBaseException().Message}",
                fault
            ),
            HttpRequestError.SecureConnectionError => new(
                503,
                "connect_exception",
                "ingest-proxy cannot set up TLS with the cluster "
                    + "(check its URL, and Upstream:CaFile or Upstream:Fingerprint): "
                    + $"{fault.GetBaseException().Message}",
                fault
            ),
            _ => new(
                502,
                "connection_closed_exception",
                $"ingest-proxy got no whole answer from the cluster: {fault.GetBaseException().Message}",
                fault
            ),
        };

    public IngestException ToIngestException() => new(type, Message) { Status = Status };
}
