using System.Net;
using System.Text;
using IngestProxy.Commands.Disk;

namespace IngestProxy.Commands.Comparison;

/// <summary>A <c>_simulate</c> of <c>attachment</c> on one file, which is streamed. Without a file, it asks for next to no work.</summary>
internal sealed class SimulateBody(OpenFile? file, int indexedChars) : HttpContent
{
    // Older releases have no remove_binary.
    private readonly byte[] _start = Encoding.UTF8.GetBytes($$$"""
        {"pipeline":{"processors":[{"attachment":{"field":"data","indexed_chars":{{{indexedChars}}}}},{"remove":{"field":"data"}}]},
        "docs":[{"_source":{"data":"
        """ + (file is null ? Convert.ToBase64String("Is the tide in?"u8) : ""));

    private readonly byte[] _end = [.. "\"}}]}"u8];

    protected override bool TryComputeLength(out long length)
    {
        length = _start.Length + (((file?.Status.Size ?? 0) + 2) / 3 * 4) + _end.Length;
        return true;
    }

    protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
        SerializeToStreamAsync(stream, context, CancellationToken.None);

    protected override async Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
    {
        await stream.WriteAsync(_start, cancellationToken);
        if (file is not null) await file.WriteBase64Async(stream, cancellationToken);
        await stream.WriteAsync(_end, cancellationToken);
    }
}
