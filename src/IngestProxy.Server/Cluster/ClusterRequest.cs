using System.Net;
using IngestProxy.Http;
using IngestProxy.Pipelines.Values;
using Microsoft.Extensions.Primitives;

namespace IngestProxy.Cluster;

/// <summary>A call to the cluster, which can be sent more than once.</summary>
internal sealed record ClusterRequest(
    HttpMethod Method,
    RequestTarget Target,
    IEnumerable<KeyValuePair<string, StringValues>> Headers
)
{
    public OutputBuffer? Body { get; init; }

    /// <summary>Whether <see cref="Body"/> is compressed with gzip.</summary>
    public bool CompressesBody { get; init; }

    /// <summary>
    /// Creates the body anew for each message. It replaces <see cref="Body"/> for a body too large to hold.
    /// </summary>
    public Func<HttpContent>? StreamedBody { get; init; }

    /// <summary>If set, replaces the <c>Accept</c> header.</summary>
    public string? Accept { get; init; }

    /// <summary>If set, replaces the <c>Content-Type</c> header.</summary>
    public string? ContentType { get; init; }

    /// <summary>The node to ask; null for any.</summary>
    public string? Node { get; init; }

    public HttpRequestMessage ToMessage()
    {
        var content = Body is null ? StreamedBody?.Invoke() : new BufferContent(Body);
        var message = new HttpRequestMessage(Method, UpstreamHandler.UriFor(Target)) { Content = content };
        foreach (var (name, values) in Headers)
        {
            Add(name, values);
        }

        if (Node is not null)
        {
            message.Options.Set(UpstreamHandler.Node, Node);
        }

        if (Accept is not null)
        {
            message.Headers.Remove("Accept");
            Add("Accept", Accept);
        }

        if (ContentType is not null)
        {
            message.Content?.Headers.Remove("Content-Type");
            Add("Content-Type", ContentType);
        }

        return message;

        void Add(string name, StringValues values)
        {
            IEnumerable<string?> all = values;
            if (!message.Headers.TryAddWithoutValidation(name, all))
            {
                message.Content?.Headers.TryAddWithoutValidation(name, all);
            }
        }
    }

    private sealed class BufferContent(OutputBuffer body) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            body.CopyToAsync(stream, CancellationToken.None);

        protected override Task SerializeToStreamAsync(
            Stream stream,
            TransportContext? context,
            CancellationToken cancellationToken
        ) => body.CopyToAsync(stream, cancellationToken);

        protected override bool TryComputeLength(out long length)
        {
            length = body.Length;
            return true;
        }
    }
}
