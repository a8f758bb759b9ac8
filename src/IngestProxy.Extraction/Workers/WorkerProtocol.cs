using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using IngestProxy.Extraction.Ocr;

namespace IngestProxy.Extraction.Workers;

/// <summary>The frames between pool and worker: a kind, a length and a payload. Both sides are always the same build.</summary>
internal static class WorkerProtocol
{
    public const int HeaderLength = 1 + sizeof(int);

    public static void WriteHeader(Span<byte> header, FrameKind kind, int length)
    {
        header[0] = (byte)kind;
        BinaryPrimitives.WriteInt32LittleEndian(header[1..], length);
    }

    public static (FrameKind Kind, int Length) ReadHeader(ReadOnlySpan<byte> header)
    {
        var (kind, length) = ((FrameKind)header[0], BinaryPrimitives.ReadInt32LittleEndian(header[1..]));
        return kind is >= FrameKind.Request and <= FrameKind.Unavailable && length >= 0
            ? (kind, length)
            : throw new InvalidDataException("The other process sent something that is not a frame.");
    }

    /// <summary>A whole frame, but for <paramref name="following"/> bytes of payload that the caller sends after it.</summary>
    public static ReadOnlyMemory<byte> Frame(FrameKind kind, Action<BinaryWriter>? payload = null, int following = 0)
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(stackalloc byte[HeaderLength]);
        payload?.Invoke(writer);
        WriteHeader(bytes.GetBuffer(), kind, checked((int)bytes.Length - HeaderLength + following));
        return bytes.GetBuffer().AsMemory(0, (int)bytes.Length);
    }

    private static BinaryReader Open(ArraySegment<byte> payload) => new(new MemoryStream(payload.Array!, payload.Offset, payload.Count));

    public static ReadOnlyMemory<byte> RequestFrame(ExtractionRequest request, ExtractionOptions options) =>
        Frame(FrameKind.Request, writer =>
        {
            writer.Write(request.MaxChars);
            writer.Write(request.Fields.Bits);
            writer.WriteTexts(request.Name, request.Password, request.OcrLanguages);
            writer.WriteList(request.Types.Allowed, patterns => writer.WriteList(patterns, writer.Write));
            writer.Write(request.Types.ElasticsearchOnly);
            writer.Write(request.OnlyDetects);
            writer.Write(request.OcrLanguages is null ? "" : Tesseract.Locate(options.TesseractPath));
            writer.Write(options.StallTimeout.Ticks);
            writer.Write(options.MaxEmbeddingDepth);
            writer.Write(options.MaxArchiveEntries);
            writer.Write(options.MaxInflatedBytes);
        });

    public static (ExtractionRequest Request, ExtractionOptions Options) ReadRequest(ArraySegment<byte> payload)
    {
        using var reader = Open(payload);
        var request = new ExtractionRequest
        {
            MaxChars = reader.ReadInt32(),
            Fields = new FieldSet(reader.ReadUInt64()),
            Name = reader.ReadText(),
            Password = reader.ReadText(),
            OcrLanguages = reader.ReadText(),
            Types = new TypeFilter(reader.ReadList(() => reader.ReadList(reader.ReadString)), reader.ReadBoolean()),
            OnlyDetects = reader.ReadBoolean(),
        };
        var options = new ExtractionOptions
        {
            TesseractPath = reader.ReadString(),
            StallTimeout = new TimeSpan(reader.ReadInt64()),
            MaxEmbeddingDepth = reader.ReadInt32(),
            MaxArchiveEntries = reader.ReadInt32(),
            MaxInflatedBytes = reader.ReadInt64(),
        };
        return (request, options);
    }

    /// <summary>The text comes last and as it lies in memory, so that neither side transcodes it.</summary>
    public static void WriteResult(Stream output, ExtractionResult result)
    {
        var text = MemoryMarshal.AsBytes(result.Text.AsSpan());
        output.Write(Frame(FrameKind.Result, WriteProperties, text.Length).Span);
        output.Write(text);

        void WriteProperties(BinaryWriter writer)
        {
            writer.Write(result.ContentType);
            writer.Write(result.Truncated);
            writer.Write(result.HadParser);
            writer.Write(result.Pages ?? -1);
            writer.Write((byte)result.Metadata.Count);
            foreach (var (field, value) in result.Metadata)
            {
                writer.Write((byte)field);
                writer.Write(value);
            }

            writer.Write(result.Details);
        }
    }

    public static ExtractionResult ReadResult(ArraySegment<byte> payload)
    {
        using var reader = Open(payload);
        var (type, truncated, hadParser, pages) = (reader.ReadString(), reader.ReadBoolean(), reader.ReadBoolean(), reader.ReadInt32());
        var metadata = new Dictionary<Field, string>();
        for (int count = reader.ReadByte(); count > 0; count--) metadata[(Field)reader.ReadByte()] = reader.ReadString();
        var details = reader.ReadDetails();
        var text = new string(MemoryMarshal.Cast<byte, char>(payload.AsSpan((int)reader.BaseStream.Position)));
        return new ExtractionResult(type, text, truncated, pages < 0 ? null : pages, metadata) { HadParser = hadParser, Details = details };
    }

    public static ReadOnlyMemory<byte> FailureFrame(ExtractionException fault) => Frame(FrameKind.Failure, writer =>
    {
        writer.Write((byte)fault.Failure);
        writer.Write(fault.Message);
    });

    public static ExtractionException ReadFailure(ArraySegment<byte> payload)
    {
        using var reader = Open(payload);
        return new ExtractionException((ExtractionFailure)reader.ReadByte(), reader.ReadString());
    }

    public static ReadOnlyMemory<byte> UnavailableFrame(string reason) => Frame(FrameKind.Unavailable, writer => writer.Write(reason));

    public static ExtractionUnavailableException ReadUnavailable(ArraySegment<byte> payload)
    {
        using var reader = Open(payload);
        return new ExtractionUnavailableException(reader.ReadString());
    }
}
