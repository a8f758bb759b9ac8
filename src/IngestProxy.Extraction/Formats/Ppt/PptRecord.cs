using System.Text;
using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>A record (2.3.1). One that is absent has no type and no data.</summary>
/// <param name="bytes">From its header on.</param>
internal readonly struct PptRecord(ByteRange bytes)
{
    public const int HeaderLength = 8;

    public PptType Type => (PptType)bytes.U16(2);

    public int Instance => bytes.U16(0) >> 4;

    public bool Exists => Type != 0;

    public ByteRange Data => bytes.Cut(HeaderLength, bytes.U32(4));

    public bool IsCutOff => Data.Length < bytes.U32(4);

    public IEnumerable<PptRecord> Children => In(Data);

    public string Text => Type == PptType.TextBytes ? Encoding.Latin1.GetString(Data.Span) : Data.Utf16();

    public static IEnumerable<PptRecord> In(ByteRange data)
    {
        for (; data.Length >= HeaderLength; data = data.Cut(HeaderLength + (long)data.U32(4)))
        {
            yield return new PptRecord(data);
        }
    }

    public PptRecord Child(PptType type, int? instance = null) =>
        Children.FirstOrDefault(child => child.Type == type && child.Instance == (instance ?? child.Instance));
}
