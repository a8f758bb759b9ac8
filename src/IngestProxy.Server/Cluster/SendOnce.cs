namespace IngestProxy.Cluster;

/// <summary>
/// Keeps .NET's HTTP handler from repeating a request by itself. When a connection ends before the answer, the handler
/// sends a request again if it has no content, though the node may have applied it.
/// </summary>
internal static class SendOnce
{
    /// <summary>Gives a request an empty body if it has none and repeating it could do harm.</summary>
    public static void Ensure(HttpRequestMessage request, string target)
    {
        if (!IsHarmlessToRepeat(request.Method, target))
        {
            request.Content ??= new ByteArrayContent([]);
        }
    }

    // Reading the next page of a scroll moves it on, whatever the method.
    private static bool IsHarmlessToRepeat(HttpMethod method, string target) =>
        (method == HttpMethod.Get || method == HttpMethod.Head || method == HttpMethod.Options)
        && !target.StartsWith("/_search/scroll", StringComparison.Ordinal);
}
