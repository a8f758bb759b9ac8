using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Fonts;

/// <summary>
/// A number for each character code of up to two bytes, 0 until it is set. Only blocks that are in use take memory.
/// </summary>
internal sealed class CodeTable
{
    public const int LastCode = 0xFFFF;

    // Each code may be given a few times over. Only a trap does more.
    private const int MostWrites = 4 * LastCode;

    private int[]?[] _blocks = new int[1][];
    private int _writes;

    public int this[int code]
    {
        get => (uint)(code >> 8) < (uint)_blocks.Length && _blocks[code >> 8] is { } block ? block[code & 0xFF] : 0;
        set
        {
            if ((uint)code > LastCode || ++_writes > MostWrites)
            {
                throw new PdfDoubtException("a font with too many codes");
            }

            if (code >> 8 >= _blocks.Length)
            {
                Array.Resize(ref _blocks, 256);
            }

            (_blocks[code >> 8] ??= new int[256])[code & 0xFF] = value;
        }
    }
}
