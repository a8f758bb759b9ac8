using System.Net;

namespace IngestProxy.Commands.Remote;

/// <summary>A request's body that is written straight to the connection, and is never in memory as a whole.</summary>
/// <param name="write">Writes all of it.</param>
/// <param name="knownLength">Without it, the body is sent in chunks.</param>
internal sealed class StreamedContent(Func<Stream, CancellationToken, Task> write, long? knownLength = null)
    : HttpContent
{
    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        write(stream, CancellationToken.None);

    protected override Task SerializeToStreamAsync(
        Stream stream,
        TransportContext? context,
        CancellationToken cancellationToken
    ) => write(stream, cancellationToken);

    protected override bool TryComputeLength(out long length)
    {
        length = knownLength ?? 0;
        return knownLength is not null;
    }
}
