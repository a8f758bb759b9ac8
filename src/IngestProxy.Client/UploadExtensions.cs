using Elastic.Clients.Elasticsearch;
using Elastic.Transport;
using Elastic.Transport.Extensions;
using HttpMethod = Elastic.Transport.HttpMethod;

namespace IngestProxy.Client;

/// <summary>Adds ingest-proxy's uploads to the official client.</summary>
public static class UploadExtensions
{
    /// <summary>Indexes a file as it is, without base64 and without holding it in memory.</summary>
    /// <param name="client">Its connection, credentials and source serializer are used.</param>
    /// <param name="file">
    /// Is read from its position to its end, and left open. Only one that can seek is sent a second time.
    /// </param>
    /// <param name="request">Where the file goes.</param>
    /// <param name="cancellationToken">Stops the upload.</param>
    /// <returns>The answer to the write, as from <c>IndexAsync</c>.</returns>
    public static Task<IndexResponse> UploadAsync(
        this ElasticsearchClient client,
        Stream file,
        UploadRequest request,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(client);
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(request);

        var content = ContentOf(client, file, request.Document);
        var body = PostData.StreamHandler(
            content,
            (state, target) => state.CopyTo(target, context: null, cancellationToken),
            (state, target, cancellation) => state.CopyToAsync(target, cancellation)
        );
        var configuration = new RequestConfiguration
        {
            ContentType = content.Headers.ContentType!.ToString(),
            Accept = "application/json",
            DisableDirectStreaming = false,
        };
        var endpoint = new EndpointPath(request.Id is null ? HttpMethod.POST : HttpMethod.PUT, PathAndQueryOf(request));
        return client.Transport.RequestAsync<IndexResponse>(endpoint, body, null, configuration, cancellationToken);
    }

    private static HttpContent ContentOf(ElasticsearchClient client, Stream file, object? document)
    {
        var bytes = new UploadContent(file);
        if (document is null)
        {
            return bytes;
        }

        var fields = client.SourceSerializer.SerializeToBytes(document, SerializationFormatting.None);
        return new MultipartFormDataContent { { new ByteArrayContent(fields), "document" }, { bytes, "file" } };
    }

    private static string PathAndQueryOf(UploadRequest request)
    {
        var id = request.Id is null ? "" : $"/{Uri.EscapeDataString(request.Id)}";
        (string Name, string? Value)[] parameters =
        [
            ("name", request.Name),
            ("pipeline", request.Pipeline),
            ("field", request.Field),
            ("name_field", request.NameField),
            ("routing", request.Routing),
            (
                "refresh",
                request.Refresh is Refresh.WaitFor ? "wait_for" : request.Refresh?.ToString().ToLowerInvariant()
            ),
            ("op_type", request.OpType?.ToString()?.ToLowerInvariant()),
        ];
        var query = parameters
            .Where(parameter => parameter.Value is not null)
            .Select(parameter => $"{parameter.Name}={Uri.EscapeDataString(parameter.Value!)}");
        return $"_proxy/upload/{Uri.EscapeDataString(request.Index)}{id}?{string.Join('&', query)}";
    }
}
