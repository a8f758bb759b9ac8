using System.Text.RegularExpressions;
using IngestProxy.Http;

namespace IngestProxy.Routes;

/// <summary>
/// Lets the official Elastic clients talk to OpenSearch. The cluster gets plain media types, and the clients get the
/// product header that they demand.
/// </summary>
internal static partial class ElasticClientAdapter
{
    public static Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var headers = context.Request.Headers;
        if (headers.Accept.Count > 0)
        {
            headers.Accept = Plain(headers.Accept.ToString());
        }

        if (headers.ContentType.Count > 0)
        {
            headers.ContentType = Plain(headers.ContentType.ToString());
        }

        context.Response.OnStarting(() =>
        {
            context.Response.Headers[HeaderRules.Product] = "Elasticsearch";
            return Task.CompletedTask;
        });
        return next(context);
    }

    private static string Plain(string mediaTypes) => Versioning().Replace(mediaTypes, "");

    [GeneratedRegex(@"vnd\.elasticsearch\+|\s*;\s*compatible-with\s*=\s*\d+", RegexOptions.IgnoreCase)]
    private static partial Regex Versioning();
}
