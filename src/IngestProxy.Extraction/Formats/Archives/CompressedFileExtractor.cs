using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Reading;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;
using SharpCompress.Compressors.ZStandard;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>
/// One file under gzip, bzip2, xz or zstd. A tar in it is read as it is unpacked, and no further than the sink has
/// room.
/// </summary>
internal sealed class CompressedFileExtractor : IFormatExtractor
{
    private const string Gzip = "application/gzip",
        Bzip2 = "application/x-bzip2",
        Xz = "application/x-xz";
    private const string Zstd = "application/zstd";

    public static bool Reads(string type) => type is Gzip or Bzip2 or Xz or Zstd;

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText)
        {
            return;
        }

        var stored = context.MediaType is Gzip ? StoredName(input.Bytes.Span) : null;
        var head = new byte[TarHeader.BlockLength];
        int length;
        using (var start = Open(input, context))
        {
            length = start.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }

        using var content = Open(input, context);
        if (TarHeader.IsHeader(head.AsSpan(0, length)) && context.Request.Types.Allows("application/x-tar"))
        {
            TarExtractor.Write(content, context);
            return;
        }

        context.Text.AppendPlainOnlyLine(stored);
        context.ExtractEmbedded(content, stored ?? Path.GetFileNameWithoutExtension(input.Name));
    }

    private static UnpackingStream Open(DocumentInput input, ExtractionContext context) =>
        new(
            context.MediaType is Gzip
                ? new GzipContent(input.Bytes)
                : LibraryCall.Run(() => OpenWithLibrary(input, context.MediaType), "its header is damaged."),
            context.Budget
        );

    private static Stream OpenWithLibrary(DocumentInput input, string type) =>
        type switch
        {
            // The length of a whole xz file is a multiple of four. The library never returns from one that ends within
            // padding.
            Xz => new XZStream(new MemoryReadStream(input.Bytes[..(input.Bytes.Length & ~3)])),
            Zstd => new DecompressionStream(input.OpenStream()),
            _ => new BZip2Stream(
                input.OpenStream(),
                SharpCompress.Compressors.CompressionMode.Decompress,
                decompressConcatenated: true
            ),
        };

    // RFC 1952, 2.3: the name follows the fixed header and the extra field, if the flags say that there is one.
    private static string? StoredName(ReadOnlySpan<byte> gzip)
    {
        const int HasExtra = 4,
            HasName = 8,
            LongestName = 4096;
        if (gzip.Length < 12 || (gzip[3] & HasName) == 0)
        {
            return null;
        }

        var name = gzip[Math.Min(gzip.Length, (gzip[3] & HasExtra) == 0 ? 10 : 12 + gzip[10] + (gzip[11] << 8))..];
        return name.IndexOf((byte)0) is > 0 and < LongestName and var end ? EntryNames.Decode(name[..end]) : null;
    }
}
