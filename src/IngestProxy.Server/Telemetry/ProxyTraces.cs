using System.Diagnostics;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Telemetry;

/// <summary>
/// Starts the spans, each of which is null unless traces are exported. The frameworks' own spans are not used, because
/// they hold URLs, which can hold users' words.
/// </summary>
internal static class ProxyTraces
{
    private const string MethodTag = "http.request.method";

    private static readonly ActivitySource Source = new(TelemetrySetup.Name);

    public static Activity? StartRequest(HttpRequest request, string route)
    {
        if (!Source.HasListeners())
        {
            return null;
        }

        // ASP.NET's activity is never exported, so it must be nobody's parent.
        Activity.Current = null;
        _ = ActivityContext.TryParse(
            request.Headers.TraceParent,
            request.Headers.TraceState,
            isRemote: true,
            out var caller
        );
        var method = KnownMethod(request.Method);
        return Source.StartActivity($"{method} {route}", ActivityKind.Server, caller)?.SetTag(MethodTag, method);
    }

    /// <summary>
    /// Starts a span within a request. Returns null outside a request, so that health checks make no traces.
    /// </summary>
    public static Activity? StartChild(string name, ActivityKind kind = ActivityKind.Internal) =>
        Activity.Current?.Source == Source ? Source.StartActivity(name, kind) : null;

    /// <summary>
    /// Starts the span of a call to the cluster, and names it in <c>traceparent</c>. Without a span, the caller's
    /// header is forwarded as it came.
    /// </summary>
    public static Activity? StartUpstreamCall(HttpRequestMessage request, string method)
    {
        if (StartChild(method, ActivityKind.Client) is not { } span)
        {
            return null;
        }

        request.Headers.Remove(HeaderNames.TraceParent);
        request.Headers.TryAddWithoutValidation(HeaderNames.TraceParent, span.Id);
        var node = request.RequestUri!;
        return span.SetTag(MethodTag, method).SetTag("server.address", node.Host).SetTag("server.port", node.Port);
    }

    /// <param name="span">The span of a request or of a call to the cluster.</param>
    /// <param name="status">The HTTP status, or null if no answer came.</param>
    public static void SetHttpStatus(this Activity span, int? status) =>
        span.SetTag("http.response.status_code", status)
            .SetStatus(
                status < StatusCodes.Status500InternalServerError ? ActivityStatusCode.Unset : ActivityStatusCode.Error
            );

    /// <summary>Bounds the values of the method label, because a caller can send any word as a method.</summary>
    public static string KnownMethod(string method) =>
        method is "GET" or "HEAD" or "POST" or "PUT" or "DELETE" or "PATCH" or "OPTIONS" ? method : "_OTHER";
}
