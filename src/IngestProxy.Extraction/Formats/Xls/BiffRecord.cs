using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>A record (2.1.4), at its place in the stream.</summary>
internal readonly struct BiffRecord(ByteRange stream, int offset)
{
    public const int HeaderLength = 4;

    public int Offset => offset;

    public bool Exists => offset <= stream.Length - HeaderLength;

    public BiffType Type { get; } = (BiffType)stream.U16(offset);

    public ByteRange Data { get; } = stream.Cut(offset + HeaderLength, stream.U16(offset + 2));

    public BiffRecord Next => new(stream, offset + HeaderLength + Data.Length);

    public bool IsBof => Type is BiffType.Bof or BiffType.Bof2 or BiffType.Bof3 or BiffType.Bof4;
}
