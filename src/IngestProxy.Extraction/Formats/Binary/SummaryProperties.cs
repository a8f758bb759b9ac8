using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Binary;

/// <summary>Reads the two property sets ([MS-OLEPS]; [MS-OSHARED] 2.3.3) that any OLE2 file may have.</summary>
internal static class SummaryProperties
{
    private const int Int32 = 3, CodePageString = 0x1E, UnicodeString = 0x1F, FileTime = 0x40;

    // Writers put zero, or a duration, in a date that they do not know.
    private static readonly long Earliest = new DateTime(1602, 1, 1, 0, 0, 0, DateTimeKind.Utc).ToFileTimeUtc();
    private static readonly long Latest = DateTime.MaxValue.ToFileTimeUtc();

    public static void Read(CompoundFile file, DocumentMetadata metadata) => Read(name => file.Read(name), metadata);

    /// <summary>The same, from wherever <paramref name="open"/> finds the streams.</summary>
    public static void Read(Func<string, ByteRange> open, DocumentMetadata metadata)
    {
        var summary = FirstSet(open("\u0005SummaryInformation"));
        metadata.Set(Field.Title, Text(summary, 2));
        metadata.Set(Field.Author, Text(summary, 4)?.Split(';', 2)[0]); // Office lists authors with semicolons.
        metadata.Set(Field.Keywords, Text(summary, 5));
        metadata.Set(Field.Comments, Text(summary, 6));
        metadata.Set(Field.Modifier, Text(summary, 8));
        metadata.SetDate(Field.PrintDate, Date(summary, 11));
        metadata.SetDate(Field.Date, Date(summary, 12));
        metadata.SetDate(Field.Modified, Date(summary, 13));

        var document = FirstSet(open("\u0005DocumentSummaryInformation"));
        metadata.Set(Field.Publisher, Text(document, 15)); // The company, as in the newer formats.
        metadata.Pages ??= Count(document, 7) ?? Count(summary, 14);
    }

    private static ByteRange FirstSet(ByteRange stream) => stream.U16(0) == 0xFFFE ? stream.Cut(stream.U32(44)) : default;

    private static ByteRange Find(ByteRange set, int id)
    {
        for (long i = 0, count = Math.Min(set.U32(4), set.Length / 8); i < count; i++)
        {
            if (set.I32(8 + (8 * i)) == id) return set.Cut(set.U32(12 + (8 * i)));
        }

        return default;
    }

    private static string? Text(ByteRange set, int id)
    {
        var value = Find(set, id);
        var text = value.U16(0) switch
        {
            CodePageString => CodePages.Find(Find(set, 1).U16(4)).GetString(value.Cut(8, value.U32(4)).Span),
            UnicodeString => value.Cut(8, 2L * value.U32(4)).Utf16(),
            _ => null,
        };
        return text?.Split('\0', 2)[0];
    }

    private static DateTimeOffset? Date(ByteRange set, int id) =>
        Find(set, id) is var value && value.U16(0) == FileTime && value.I64(4) is var time && time >= Earliest && time <= Latest
            ? DateTime.FromFileTimeUtc(time)
            : null;

    private static int? Count(ByteRange set, int id) =>
        Find(set, id) is var value && value.U16(0) == Int32 && value.I32(4) > 0 ? value.I32(4) : null;
}
