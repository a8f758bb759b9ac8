using System.Net;
using System.Text;

namespace IngestProxy.Cluster;

/// <summary>
/// OpenSearch refuses the media types of Elastic's official clients with a 406 that does not say what to do. This class
/// replaces the body of that answer with one that names the remedy.
/// </summary>
internal static class ElasticClientHint
{
    private const string Reason =
        "the cluster is OpenSearch, which refuses the media types of Elastic's official clients; "
        + "start ingest-proxy with --Upstream:AdaptElasticClients=true, or use an OpenSearch client";

    private const string Error = "\"type\":\"media_type_header_exception\",\"reason\":\"" + Reason + "\"";
    private const string Refusal = "{\"error\":{\"root_cause\":[{" + Error + "}]," + Error + "},\"status\":406}";

    public static void AddIfNeeded(HttpRequestMessage request, HttpResponseMessage response, Engine engine)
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
        var body = Encoding.UTF8.GetBytes(Refusal);
        response.Content = new ByteArrayContent(body)
        {
            Headers = { ContentType = new("application/json"), ContentLength = body.Length },
        };
    }
}
