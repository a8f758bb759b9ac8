using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Formats.Ooxml.Word;

namespace IngestProxy.Extraction.Formats.Doc;

/// <summary>Reads the lists of a document ([MS-DOC] 2.9.201, 2.9.200), which count as those of docx do.</summary>
internal static class ListTables
{
    private const int ListLength = 28,
        LevelLength = 28,
        OverrideLength = 16;

    public static Numbering Read(WordFile file)
    {
        var numbering = new Numbering();
        if (file.Version < 8 || file[WordTable.Lists] is not { IsEmpty: false } lists)
        {
            return numbering;
        }

        // The levels follow the table of lists, outside its stated length.
        var rest = file.Tables.Cut(file.OffsetOf(WordTable.Lists) + 2 + (ListLength * lists.U16(0)));
        for (var list = lists.Cut(2, ListLength * lists.U16(0)); !list.IsEmpty; list = list.Cut(ListLength))
        {
            var levels = (list.U8(26) & 1) != 0 ? 1 : Numbering.Levels;
            for (var depth = 0; depth < levels; depth++)
            {
                numbering.Define(list.I32(0), depth, TakeLevel(ref rest));
            }
        }

        var overrides = file[WordTable.ListOverrides];
        var count = (int)Math.Min(overrides.U32(0), overrides.Length / OverrideLength);
        rest = overrides.Cut(4 + (OverrideLength * count));
        for (var i = 0; i < count; i++)
        {
            var entry = overrides.Cut(4 + (OverrideLength * i));
            numbering.Use(i + 1, entry.I32(0));
            rest = rest.Cut(4);
            for (var left = entry.U8(12); left > 0 && !rest.IsEmpty; left--)
            {
                var start = rest.I32(0);
                var flags = rest.U8(4); // 2.9.133
                rest = rest.Cut(8);
                var level = (flags & 0x20) != 0 ? TakeLevel(ref rest) : null;
                numbering.Override(i + 1, flags & 0xF, level, (flags & 0x10) != 0 ? level?.Start ?? start : null);
            }
        }

        return numbering;
    }

    // 2.9.149 and 2.9.150. In the label, the characters 0 to 8 stand for the counts of the levels.
    private static ListLevel TakeLevel(ref ByteRange rest)
    {
        var level = rest;
        var stored = level.Cut(LevelLength + level.U8(24) + level.U8(25));
        rest = stored.Cut(2 + (2 * stored.U16(0)));
        var label = new StringBuilder();
        foreach (var character in stored.Cut(2, 2 * stored.U16(0)).Utf16())
        {
            if (character < Numbering.Levels)
            {
                label.Append('%').Append(character + 1);
            }
            else
            {
                label.Append(character);
            }
        }

        var flags = level.U8(5);
        int? restartsAfter = (flags & 8) != 0 ? level.U8(26) : null;
        return new ListLevel(
            level.I32(0),
            FormatName(level.U8(4)),
            label.ToString(),
            restartsAfter,
            IsLegal: (flags & 4) != 0
        );
    }

    // [MS-OSHARED] 2.2.1.3
    private static string FormatName(int code) =>
        code switch
        {
            1 => "upperRoman",
            2 => "lowerRoman",
            3 => "upperLetter",
            4 => "lowerLetter",
            5 => "ordinal",
            22 => "decimalZero",
            23 => "bullet",
            255 => "none",
            _ => "decimal",
        };
}
