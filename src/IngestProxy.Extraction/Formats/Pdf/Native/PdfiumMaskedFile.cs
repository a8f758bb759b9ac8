using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Formats.Pdf.Native;

/// <summary>
/// Shows PDFium a file in which some streams are not there: the <c>&lt;&lt;</c> that opens each reads as the number 0.
/// Nothing moves, so the cross-references stay right.
/// </summary>
/// <param name="file">The whole file.</param>
/// <param name="starts">The offsets of those brackets, ascending.</param>
internal sealed unsafe class PdfiumMaskedFile(ReadOnlyMemory<byte> file, int[] starts) : IDisposable
{
    private GCHandle<PdfiumMaskedFile> _self;

    /// <returns>PDFium's handle, or 0. It reads through this object until it is closed.</returns>
    public nint Load()
    {
        _self = new GCHandle<PdfiumMaskedFile>(this);
        var state = GCHandle<PdfiumMaskedFile>.ToIntPtr(_self);
        var source = new Pdfium.FileAccess
        {
            Length = new CULong((uint)file.Length),
            GetBlock = &GetBlock,
            State = state,
        };
        return Pdfium.FPDF_LoadCustomDocument(&source, password: null);
    }

    public void Dispose() => _self.Dispose();

    [UnmanagedCallersOnly]
    private static int GetBlock(nint state, CULong position, byte* target, CULong length) =>
        GCHandle<PdfiumMaskedFile>.FromIntPtr(state).Target.TryRead(position.Value, target, length.Value) ? 1 : 0;

    private bool TryRead(ulong position, byte* target, ulong length)
    {
        if (position > (ulong)file.Length || length > (ulong)file.Length - position)
        {
            return false;
        }

        var from = (int)position;
        var block = new Span<byte>(target, (int)length);
        file.Span.Slice(from, block.Length).CopyTo(block);

        // A block may begin or end between the two brackets.
        var found = Array.BinarySearch(starts, from - 1);
        for (
            var index = found < 0 ? ~found : found;
            index < starts.Length && starts[index] - from < block.Length;
            index++
        )
        {
            var at = starts[index] - from;
            if (at >= 0)
            {
                block[at] = (byte)'0';
            }

            if (at + 1 < block.Length)
            {
                block[at + 1] = (byte)' ';
            }
        }

        return true;
    }
}
