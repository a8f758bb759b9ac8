using System.Buffers;
using System.Runtime.InteropServices;

namespace IngestProxy.Extraction.Formats.Office.Cells;

internal static class CharacterBuffer
{
    /// <summary>
    /// The framework's <c>Write</c> goes through an interface, which costs more than a cell's few characters.
    /// </summary>
    public static void Append(this ArrayBufferWriter<char> buffer, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty)
        {
            return;
        }

        text.CopyTo(buffer.GetSpan(text.Length));
        buffer.Advance(text.Length);
    }

    /// <summary>What has been written, to be changed in place.</summary>
    public static Span<char> Written(this ArrayBufferWriter<char> buffer) =>
        MemoryMarshal.AsMemory(buffer.WrittenMemory).Span;
}
