using System.Net;
using System.Text;

namespace IngestProxy.Cluster;

/// <summary>
/// OpenSearch refuses the media types of Elastic's official clients with a 406 that does not say what to do. This puts
/// the remedy in its place.
/// </summary>
internal static class ElasticClientHint
{
    private const string Refusal = """
        {"error":{"root_cause":[{"type":"media_type_header_exception","reason":"REASON"}],"type":"media_type_header_exception","reason":"REASON"},"status":406}
        """;

    private const string Reason =
        "the cluster is OpenSearch, which refuses the media types of Elastic's official clients; "
        + "start ingest-proxy with --Upstream:AdaptElasticClients=true, or use an OpenSearch client";

    public static void AddIfOwed(HttpRequestMessage request, HttpResponseMessage response, Engine engine)
    {
        if (response.StatusCode != HttpStatusCode.NotAcceptable || !engine.IsOpenSearch || request.Content is null)
        {
            return;
        }

        var isByElasticClient =
            request.Content.Headers.NonValidated.TryGetValues("Content-Type", out var type)
            && type.ToString().Contains("vnd.elasticsearch", StringComparison.OrdinalIgnoreCase);
        if (!isByElasticClient)
        {
            return;
        }

        response.Content.Dispose();
        var body = Encoding.UTF8.GetBytes(Refusal.Replace("REASON", Reason, StringComparison.Ordinal));
        response.Content = new ByteArrayContent(body)
        {
            Headers = { ContentType = new("application/json"), ContentLength = body.Length },
        };
    }
}
