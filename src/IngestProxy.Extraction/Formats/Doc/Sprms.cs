using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Searches lists of property modifiers ([MS-DOC] 2.2.5).</summary>
internal static class Sprms
{
    public const int Deleted = 0x0800,
        Symbol = 0x6A09,
        ListLevel = 0x260A,
        List = 0x460B,
        InTable = 0x2416,
        RowEnd = 0x2417;

    public const int Font = 0x4A4F,
        DropCap = 0x442C;
    public const int OutlineLevel = 0x2640,
        PageBreakBefore = 0x2407,
        SectionStart = 0x3009,
        DataOffset = 0x6A03;
    public const int TableDepth = 0x6649,
        InnerCellEnd = 0x244B,
        InnerRowEnd = 0x244C,
        TableDefinition = 0xD608;

    /// <summary>The paragraph's modifiers are too long for their page, and lie in the stream of data.</summary>
    public const int HugeProperties = 0x6646;

    private const int OldDeleted = 65;

    /// <summary>The operand of the last modifier of a kind, or null.</summary>
    public static ByteRange? Find(ByteRange list, int wanted)
    {
        ByteRange? found = null;
        for (var at = 0; at + 2 < list.Length; )
        {
            var code = list.U16(at);
            var length = (code >> 13) switch
            {
                0 or 1 => 1,
                3 => 4,
                6 => 1 + (code == TableDefinition ? list.U16(at + 2) : list.U8(at + 2)),
                7 => 3,
                _ => 2,
            };
            if (code == wanted)
            {
                found = list.Cut(at + 2, length);
            }

            at += 2 + length;
        }

        return found;
    }

    /// <summary>
    /// Whether the list marks text as deleted. Word 6 has codes of one byte, in order, and this one is the lowest.
    /// </summary>
    public static bool Deletes(ByteRange list, int version) =>
        version == 8
            ? (Find(list, Deleted)?.U8(0) & 1) == 1
            : version == 6 && list.U8(0) == OldDeleted && (list.U8(1) & 1) == 1;

    /// <summary>
    /// Spells out the one modifier that a piece can hold itself (2.9.215), if it is one that bears on the text.
    /// </summary>
    public static ByteRange FromShortForm(int modifier, int version)
    {
        if (((modifier >> 1) & 0x7F) != OldDeleted)
        {
            return default;
        }

        var value = (byte)(modifier >> 8);
        return version == 8 ? new byte[] { Deleted & 0xFF, Deleted >> 8, value } : [OldDeleted, value];
    }
}
