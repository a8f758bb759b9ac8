using System.IO.Compression;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace IngestProxy.Extraction.Formats.Archives;

/// <summary>One file under gzip, bzip2 or xz. A tar in it is read as it is unpacked, and no further than the sink has room.</summary>
internal sealed class CompressedFileExtractor : IFormatExtractor
{
    public const string Gzip = "application/gzip", Bzip2 = "application/x-bzip2", Xz = "application/x-xz";

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        if (!context.Request.Fields.NeedsText) return;
        var stored = context.MediaType is Gzip ? StoredName(input.Bytes.Span) : null;
        var head = new byte[TarHeader.BlockLength];
        int length;
        try
        {
            using var start = Open(input, context);
            length = start.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        }
        catch (Exception fault) when (!ParserFaults.CostsTheHost(fault))
        {
            throw ArchiveEntries.Damaged();
        }

        using var content = Open(input, context);
        if (TarHeader.IsHeader(head.AsSpan(0, length)) && context.Request.Types.Allows("application/x-tar"))
        {
            TarExtractor.Write(content, context);
            return;
        }

        context.Text.AppendBlock(stored);
        context.ExtractEmbedded(content, stored ?? Path.GetFileNameWithoutExtension(input.Name));
    }

    private static UnpackingStream Open(DocumentInput input, ExtractionContext context) => new(
        context.MediaType is Gzip
            ? new GZipStream(input.OpenStream(), CompressionMode.Decompress)
            : OpenWithLibrary(input, context.MediaType),
        context.Budget);

    // The length of a whole xz file is a multiple of four. The library never returns from one that ends within a block's padding.
    private static Stream OpenWithLibrary(DocumentInput input, string type) => type is Xz
        ? new XZStream(new MemoryReadStream(input.Bytes[..(input.Bytes.Length & ~3)]))
        : new BZip2Stream(input.OpenStream(), SharpCompress.Compressors.CompressionMode.Decompress, decompressConcatenated: true);

    // RFC 1952, 2.3: the name follows the fixed header and the extra field, if the flags say that there is one.
    private static string? StoredName(ReadOnlySpan<byte> gzip)
    {
        const int HasExtra = 4, HasName = 8, LongestName = 4096;
        if (gzip.Length < 12 || (gzip[3] & HasName) == 0) return null;
        var name = gzip[Math.Min(gzip.Length, (gzip[3] & HasExtra) == 0 ? 10 : 12 + gzip[10] + (gzip[11] << 8))..];
        return name.IndexOf((byte)0) is > 0 and < LongestName and var end ? EntryNames.Decode(name[..end]) : null;
    }
}
