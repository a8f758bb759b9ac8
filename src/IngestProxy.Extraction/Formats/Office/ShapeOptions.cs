using IngestProxy.Extraction.Containers;

namespace IngestProxy.Extraction.Formats.Office;

/// <summary>The properties of a shape in the binary formats ([MS-ODRAW] 2.2.7).</summary>
internal static class ShapeOptions
{
    public const int Description = 0x0381;

    private const int ComplexFlag = 0x8000,
        EntryLength = 6;

    /// <summary>
    /// They are a table of ids and values. A complex value is a length, and its bytes follow the table.
    /// </summary>
    public static ByteRange Find(ByteRange options, int count, int id)
    {
        long complex = EntryLength * count;
        for (var entry = options.Cut(0, complex); !entry.IsEmpty; entry = entry.Cut(EntryLength))
        {
            var isComplex = (entry.U16(0) & ComplexFlag) != 0;
            if ((entry.U16(0) & 0x3FFF) == id)
            {
                return isComplex ? options.Cut(complex, entry.U32(2)) : entry.Cut(2, 4);
            }

            if (isComplex)
            {
                complex += entry.U32(2);
            }
        }

        return default;
    }
}
