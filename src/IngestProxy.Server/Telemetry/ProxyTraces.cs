using System.Diagnostics;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Telemetry;

/// <summary>
/// The spans, each null unless traces are exported. The frameworks' own are not used, as they hold URLs, and so users'
/// words.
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

    /// <summary>Null outside a request, so that health checks make no traces.</summary>
    public static Activity? StartChild(string name, ActivityKind kind = ActivityKind.Internal) =>
        Activity.Current?.Source == Source ? Source.StartActivity(name, kind) : null;

    /// <summary>Makes the new span the cluster's parent. Without one, the caller's header goes on as it came.</summary>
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

    /// <param name="span">Of a request or of a call to the cluster.</param>
    /// <param name="status">Null if no answer came.</param>
    public static void SetHttpStatus(this Activity span, int? status) =>
        span.SetTag("http.response.status_code", status)
            .SetStatus(
                status < StatusCodes.Status500InternalServerError ? ActivityStatusCode.Unset : ActivityStatusCode.Error
            );

    /// <summary>A caller can send any word as a method.</summary>
    public static string KnownMethod(string method) =>
        method is "GET" or "HEAD" or "POST" or "PUT" or "DELETE" or "PATCH" or "OPTIONS" ? method : "_OTHER";
}
