using IngestProxy.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IngestProxy.Routes;

/// <summary>
/// Drops the mapping type from the paths of Elasticsearch 2, before anything else looks at a request.
/// </summary>
internal static class MappingTypeAdapter
{
    public static Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Features.GetRequiredFeature<IHttpRequestFeature>();
        var target = new RequestTarget(request.RawTarget);
        // Elasticsearch 2 also created an index with POST /INDEX.
        var namesOnlyIndex = target.Segments is [[not '_', ..]];
        if (request.Method == HttpMethods.Post && namesOnlyIndex)
        {
            request.Method = HttpMethods.Put;
        }

        if (WithoutType(target.Segments) is { } segments)
        {
            request.RawTarget = target.WithPath(RequestTarget.PathOf(segments)).Raw;
        }

        return next(context);
    }

    // A segment that starts with an underscore is never a type, and never an index unless it is _all.
    private static string[]? WithoutType(string[] segments) =>
        segments switch
        {
            [['_', ..] and not "_all", ..] => null,
            [var index, "_mapping", [not '_', ..] and not "field"] => [index, "_mapping"],
            [_, "" or ['_', ..], ..] => null,
            [var index, _] => [index, "_doc"],
            [var index, _, ['_', ..] api] => [index, api],
            [var index, _, var id] => [index, "_doc", id],
            [var index, _, var id, "_update" or "_create" or "_source" or "_explain"] => [index, segments[3], id],
            _ => null,
        };
}
