using System.Buffers.Binary;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>
/// Reads the file inside an OLE object, which is how Office embeds what is not a document of its own.
/// </summary>
internal sealed class OleObjectExtractor : IFormatExtractor
{
    private const int PackagerSignature = 2;

    // The streams in which Office, Acrobat and LibreOffice keep a whole file.
    private static readonly string[] FileStreams = ["Package", "CONTENTS", "EmbeddedOdf", "package_stream"];

    public void Extract(DocumentInput input, ExtractionContext context)
    {
        using var file = new CompoundFile(input, context.Budget);
        if (!file.HasDirectory)
        {
            throw new InvalidDataException("its OLE2 directory is missing or damaged.");
        }

        SummaryProperties.Read(file, context.Metadata);
        if (!context.FollowsEmbedded)
        {
            return;
        }

        if (FileIn(file, context.Budget) is { } content)
        {
            context.ExtractEmbedded(content);
        }
        else
        {
            context.Budget.NoteGap(Gaps.Unsupported);
        }
    }

    /// <returns>Null for an object that wraps no file.</returns>
    public static DocumentInput? FileIn(CompoundFile storage, ExtractionBudget budget)
    {
        var whole = Array.Find(FileStreams, storage.Names.Contains);
        var stream = storage.Read(whole ?? "\u0001Ole10Native");
        budget.CountInflated(stream.Length);
        if (stream.IsEmpty)
        {
            return null;
        }

        // [MS-OLEDS] 2.3.6
        return whole is null ? Unwrap(stream.Cut(sizeof(int)).Memory) : new DocumentInput(stream.Memory);
    }

    /// <summary>
    /// The file in an object's native data: what the Windows Packager wrapped, or else the data itself.
    /// </summary>
    public static DocumentInput Unwrap(ReadOnlyMemory<byte> native)
    {
        // The Packager writes its signature, a label, the first path, four bytes of flags, a temporary path, and the
        // file.
        if (native.Span is not [PackagerSignature, 0, ..])
        {
            return new DocumentInput(native);
        }

        var rest = native[2..];
        var label = TakeString(ref rest);
        TakeString(ref rest);
        rest = rest[Math.Min(rest.Length, 4)..];
        TakeCounted(ref rest);
        return new DocumentInput(TakeCounted(ref rest), Encoding.Latin1.GetString(label.Span));
    }

    /// <summary>Takes a 32-bit length and that many bytes, or as many as there are.</summary>
    public static ReadOnlyMemory<byte> TakeCounted(ref ReadOnlyMemory<byte> rest)
    {
        if (!BinaryPrimitives.TryReadUInt32LittleEndian(rest.Span, out var length))
        {
            return default;
        }

        var taken = rest.Slice(sizeof(uint), (int)Math.Min(length, rest.Length - sizeof(uint)));
        rest = rest[(sizeof(uint) + taken.Length)..];
        return taken;
    }

    private static ReadOnlyMemory<byte> TakeString(ref ReadOnlyMemory<byte> rest)
    {
        var end = rest.Span.IndexOf((byte)0);
        var taken = end < 0 ? rest : rest[..end];
        rest = end < 0 ? default : rest[(end + 1)..];
        return taken;
    }
}
