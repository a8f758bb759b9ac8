using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes;
using IngestProxy.Writes.Singles;

namespace IngestProxy.Routes;

/// <summary>
/// Handles <c>/_proxy/upload/{index}/{id}</c>, which takes a raw file and writes it as a <c>_doc</c> request would.
/// </summary>
internal sealed class UploadRoute(
    WritePath path,
    ClusterClient client,
    BodyReader bodies,
    Admission admission,
    SpoolSpace space,
    CorsHeaders cors
) : IWritingRoute
{
    public string Name => "Upload";

    public async Task HandleAsync(Exchange exchange)
    {
        var asked = exchange.Target;
        var contentType = exchange.Context.Request.ContentType;
        exchange.TreatAsJsonRequest(
            UploadedDocument.WithoutOwnParameters(asked).WithPath(DocumentPath(asked.Segments[2..]))
        );
        await RefuseForeignPageAsync(exchange.Context);
        await admission.DemandAsync(exchange);

        using var body = await bodies.ReadAsync(exchange);
        var document = new UploadedDocument(await FileForm.ReadAsync(body.Bytes, contentType, exchange.Warn), asked);

        // A mistake in the form is reported now. On the write path, it could end in a failure store as the document's
        // own.
        using (body.Measure())
        {
            document.Build(plan: null);
        }

        using var request = new UploadRequest(exchange, body, document, space, client);
        await path.HandleAsync(request);
    }

    private static string DocumentPath(string[] indexAndId)
    {
        var index = indexAndId[0];
        if (index is "" or "." or ".." or ['_', ..])
        {
            throw new IngestException("invalid_index_name_exception", $"Invalid index name [{index}]");
        }

        return RequestTarget.PathOf([index, "_doc", .. indexAndId[1..]]);
    }

    // A cluster takes no forms, so a web page cannot make its visitor's browser write to one. The proxy does take
    // forms, and must keep that protection.
    private async Task RefuseForeignPageAsync(HttpContext context)
    {
        var headers = context.Request.Headers;
        if (headers.Origin.Count == 0)
        {
            return;
        }

        var isOfSameSite = headers["Sec-Fetch-Site"].ToString() is "same-origin" or "same-site";
        var isOfThisHost =
            Uri.TryCreate(headers.Origin, UriKind.Absolute, out var origin)
            && (origin.IsLoopback || origin.Host.Equals(context.Request.Host.Host, StringComparison.OrdinalIgnoreCase));
        if (isOfSameSite || isOfThisHost || await cors.AllowsOriginAsync(context.Request))
        {
            return;
        }

        throw new ProxyException(
            StatusCodes.Status403Forbidden,
            "security_exception",
            "a page of another site may upload only if the cluster's http.cors.allow-origin names that site"
        );
    }
}
