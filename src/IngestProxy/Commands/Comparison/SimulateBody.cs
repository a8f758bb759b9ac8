using System.Text;
using IngestProxy.Commands.Disk;
using IngestProxy.Commands.Remote;

namespace IngestProxy.Commands.Comparison;

/// <summary>The body of a <c>_simulate</c> of <c>attachment</c> on one file, which is streamed.</summary>
internal static class SimulateBody
{
    private static readonly byte[] End = [.. "\"}}]}"u8];

    /// <param name="file">Without one, the body asks for next to no work.</param>
    /// <param name="indexedChars">The step's option of that name.</param>
    public static HttpContent For(OpenFile? file, int indexedChars)
    {
        // Older releases have no remove_binary.
        var start = Encoding.UTF8.GetBytes(
            $$$"""
            {"pipeline":{"processors":[
            {"attachment":{"field":"data","indexed_chars":{{{indexedChars}}}}},{"remove":{"field":"data"}}]},
            "docs":[{"_source":{"data":"
            """ + (file is null ? Convert.ToBase64String("Is the tide in?"u8) : "")
        );
        var base64Length = ((file?.Status.Size ?? 0) + 2) / 3 * 4;
        return new StreamedContent(WriteAsync, start.Length + base64Length + End.Length);

        async Task WriteAsync(Stream body, CancellationToken cancellation)
        {
            await body.WriteAsync(start, cancellation);
            if (file is not null)
            {
                await file.WriteBase64Async(body, cancellation);
            }

            await body.WriteAsync(End, cancellation);
        }
    }
}
