namespace IngestProxy.Extraction.Formats.Pdf.Objects;

/// <summary>
/// Where each object lies, and what it is once it has been read. In blocks, since a file's numbers may have wide gaps.
/// </summary>
internal sealed class PdfObjectTable
{
    // PDFium's limit, and half of the standard's (ISO 32000-1, C.2).
    private const int MaxObjects = 1 << 22,
        BlockBits = 8,
        BlockMask = (1 << BlockBits) - 1;

    private Slot[]?[] _blocks = new Slot[16][];

    /// <summary>One more than the highest number.</summary>
    public int End { get; private set; }

    public ref Slot this[int number] => ref _blocks[number >> BlockBits]![number & BlockMask];

    public bool Has(int number) =>
        (uint)number < (uint)End && _blocks[number >> BlockBits] is { } block && block[number & BlockMask].IsUsed;

    /// <summary>Keeps the first place that is given for a number.</summary>
    public void Add(long number, long where, long stream = 0)
    {
        if (number is < 0 or >= MaxObjects)
        {
            return;
        }

        var block = (int)number >> BlockBits;
        if (block >= _blocks.Length)
        {
            Array.Resize(ref _blocks, 2 * block);
        }

        ref var slot = ref (_blocks[block] ??= new Slot[BlockMask + 1])[number & BlockMask];
        if (slot.IsUsed)
        {
            return;
        }

        (slot.IsUsed, slot.Where, slot.Stream) = (
            true,
            (int)Math.Clamp(where, 0, int.MaxValue),
            (int)Math.Min(stream, MaxObjects)
        );
        End = Math.Max(End, (int)number + 1);
    }

    /// <summary>Forgets what was read while the table was incomplete.</summary>
    public void Unload()
    {
        foreach (var block in _blocks)
        {
            for (var index = 0; index < block?.Length; index++)
            {
                block[index].IsLoaded = false;
                block[index].Value = null;
            }
        }
    }

    internal struct Slot
    {
        public object? Value;

        /// <summary>An offset in the file, or an index in <see cref="Stream"/>.</summary>
        public int Where;

        /// <summary>The number of the object stream that holds it, or 0.</summary>
        public int Stream;

        public bool IsUsed,
            IsLoaded;
    }
}
