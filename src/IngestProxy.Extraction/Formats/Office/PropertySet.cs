using System.Globalization;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>A set of properties, each under a number ([MS-OLEPS] 2.20).</summary>
internal readonly struct PropertySet(ByteRange set)
{
    private const int Int16 = 2,
        Int32 = 3,
        Double = 5,
        Boolean = 0x0B,
        CodePageString = 0x1E,
        UnicodeString = 0x1F,
        FileTime = 0x40;
    private const int DictionaryId = 0,
        CodePageId = 1,
        Unicode = 1200;

    // Writers put zero, or a duration, in a date that they do not know.
    private static readonly long Earliest = new DateTime(1602, 1, 1, 0, 0, 0, DateTimeKind.Utc).ToFileTimeUtc();
    private static readonly long Latest = DateTime.MaxValue.ToFileTimeUtc();

    private int CodePage => Find(CodePageId).U16(4);

    /// <summary>2.21: a stream holds one set or two.</summary>
    public static PropertySet In(ByteRange stream, int index = 0) =>
        new(
            stream.U16(0) == 0xFFFE && (index == 0 || stream.U32(24) > index)
                ? stream.Cut(stream.U32(44 + (20 * index)))
                : default
        );

    public string? Text(int id)
    {
        var value = Find(id);
        var text = value.U16(0) switch
        {
            CodePageString => CodePages.Find(CodePage).GetString(value.Cut(8, value.U32(4)).Span),
            UnicodeString => value.Cut(8, 2L * value.U32(4)).Utf16(),
            _ => null,
        };
        return text?.Split('\0', 2)[0];
    }

    public DateTimeOffset? Date(int id)
    {
        var value = Find(id);
        var time = value.I64(4);
        return value.U16(0) == FileTime && time >= Earliest && time <= Latest ? DateTime.FromFileTimeUtc(time) : null;
    }

    public int? Count(int id) =>
        Find(id) is var value && value.U16(0) == Int32 && value.I32(4) > 0 ? value.I32(4) : null;

    /// <summary>A value of any type that a person can enter, as text.</summary>
    public string? Spell(int id)
    {
        var value = Find(id);
        return value.U16(0) switch
        {
            Int16 => ((short)value.U16(4)).ToString(CultureInfo.InvariantCulture),
            Int32 => value.I32(4).ToString(CultureInfo.InvariantCulture),
            Double => value.F64(4).ToString(CultureInfo.InvariantCulture),
            Boolean => value.U16(4) == 0 ? "false" : "true",
            FileTime => Date(id) is { } date ? Dates.ToUtcText(date) : null,
            _ => Text(id),
        };
    }

    /// <summary>
    /// 2.16: the names that a user has given. Those in Unicode are padded to a multiple of four bytes.
    /// </summary>
    public IEnumerable<(int Id, string Name)> Names()
    {
        var dictionary = Find(DictionaryId);
        var codePage = CodePage;
        var rest = dictionary.Cut(4);
        for (var left = dictionary.U32(0); left > 0 && !rest.IsEmpty; left--)
        {
            var length = rest.U32(4) * (codePage == Unicode ? 2L : 1L);
            yield return (rest.I32(0), CodePages.Find(codePage).GetString(rest.Cut(8, length).Span).Split('\0', 2)[0]);
            rest = rest.Cut(8 + (codePage == Unicode ? (length + 3) & ~3 : length));
        }
    }

    private ByteRange Find(int id)
    {
        for (long i = 0, count = Math.Min(set.U32(4), set.Length / 8); i < count; i++)
        {
            if (set.I32(8 + (8 * i)) == id)
            {
                return set.Cut(set.U32(12 + (8 * i)));
            }
        }

        return default;
    }
}
