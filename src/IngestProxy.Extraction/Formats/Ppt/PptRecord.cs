using System.Text;
using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Ppt;

/// <summary>The records that bear on text ([MS-PPT] 2.13.24, [MS-ODRAW] 2.2).</summary>
internal enum PptType
{
    Document = 0x03E8,
    Slide = 0x03EE,
    SlideAtom = 0x03EF,
    Notes = 0x03F0,
    SlidePersist = 0x03F3,
    ObjectList = 0x0409,
    Drawing = 0x040C,
    MarginPlaceholder = 0x0420,
    ObjectReference = 0x0BC1,
    Placeholder = 0x0BC3,
    OutlineReference = 0x0F9E,
    TextHeader = 0x0F9F,
    TextChars = 0x0FA0,
    TextBytes = 0x0FA8,
    String = 0x0FBA,
    OleObject = 0x0FC3,
    SlideNumberField = 0x0FD8,
    Margins = 0x0FD9,
    MarginsAtom = 0x0FDA,
    SlideList = 0x0FF0,
    UserEdit = 0x0FF5,
    DateTimeField = 0x0FF7,
    DateField = 0x0FF8,
    HeaderField = 0x0FF9,
    FooterField = 0x0FFA,
    OleStorage = 0x1011,
    RtfDateTimeField = 0x1015,
    Tags = 0x1388,
    TagData = 0x138B,
    PersistDirectory = 0x1772,
    Comment = 0x2EE0,
    ShapeDrawing = 0xF002,
    Group = 0xF003,
    Shape = 0xF004,
    Options = 0xF00B,
    TextBox = 0xF00D,
    ChildAnchor = 0xF00F,
    ClientData = 0xF011,
    TertiaryOptions = 0xF122,
}

/// <summary>A record (2.3.1). One that is absent has no type and no data.</summary>
/// <param name="bytes">From its header on.</param>
internal readonly struct PptRecord(ByteRange bytes)
{
    public const int HeaderLength = 8;

    public PptType Type => (PptType)bytes.U16(2);

    public int Instance => bytes.U16(0) >> 4;

    public bool Exists => Type != 0;

    public ByteRange Data => bytes.Cut(HeaderLength, bytes.U32(4));

    public IEnumerable<PptRecord> Children => In(Data);

    public string Text => Type == PptType.TextBytes ? Encoding.Latin1.GetString(Data.Span) : Data.Utf16();

    public static IEnumerable<PptRecord> In(ByteRange data)
    {
        for (; data.Length >= HeaderLength; data = data.Cut(HeaderLength + (long)data.U32(4))) yield return new PptRecord(data);
    }

    public PptRecord Child(PptType type, int? instance = null) =>
        Children.FirstOrDefault(child => child.Type == type && child.Instance == (instance ?? child.Instance));
}
