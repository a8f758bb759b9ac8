using System.Net;
using System.Net.Http.Headers;

namespace IngestProxy.Client;

/// <summary>
/// A caller's stream as a request's body. Unlike <see cref="StreamContent"/>, it never closes that stream.
/// </summary>
internal sealed class UploadContent : HttpContent
{
    private readonly Stream _file;
    private readonly long? _start;
    private bool _wasSent;

    public UploadContent(Stream file)
    {
        _file = file;
        _start = file.CanSeek ? file.Position : null;
        Headers.ContentType = new MediaTypeHeaderValue("application/octet-stream");
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override Task SerializeToStreamAsync(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    ) => Rewound().CopyToAsync(stream, cancellationToken);

    protected override void SerializeToStream(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    ) => Rewound().CopyTo(stream);

    protected override bool TryComputeLength(out long length)
    {
        length = 0;
        return false;
    }

    // The client tries a failed request again on another node. The mere rest of a file must never be indexed as the
    // file.
    private Stream Rewound()
    {
        if (_wasSent)
        {
            _file.Position = _start ?? throw new IOException("The file cannot be sent again: its stream cannot seek.");
        }

        _wasSent = true;
        return _file;
    }
}
