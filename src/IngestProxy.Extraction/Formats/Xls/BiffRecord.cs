using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Xls;

/// <summary>The records that bear on text ([MS-XLS] 2.3). A number at the end of a name is the old version that had it.</summary>
internal enum BiffType
{
    Integer2 = 0x02,
    Number2 = 0x03,
    Label2 = 0x04,
    BoolErr2 = 0x05,
    Formula = 0x06,
    String2 = 0x07,
    Bof2 = 0x09,
    Eof = 0x0A,
    Header = 0x14,
    Footer = 0x15,
    Note = 0x1C,
    Format2 = 0x1E,
    Date1904 = 0x22,
    FilePass = 0x2F,
    Continue = 0x3C,
    CodePage = 0x42,
    Obj = 0x5D,
    BoundSheet = 0x85,
    MulRk = 0xBD,
    RichLabel = 0xD6,
    Xf = 0xE0,
    InterfaceHeader = 0xE1,
    Sst = 0xFC,
    LabelSst = 0xFD,
    RevisionHead = 0x138,
    UserExclusive = 0x194,
    FileLock = 0x195,
    RevisionInfo = 0x196,
    TextObject = 0x1B6,
    Hyperlink = 0x1B8,
    Number = 0x203,
    Label = 0x204,
    BoolErr = 0x205,
    Formula3 = 0x206,
    String = 0x207,
    Bof3 = 0x209,
    Xf3 = 0x243,
    Rk = 0x27E,
    Formula4 = 0x406,
    Bof4 = 0x409,
    Format = 0x41E,
    Xf4 = 0x443,
    Bof = 0x809,
    SeriesText = 0x100D,
}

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
