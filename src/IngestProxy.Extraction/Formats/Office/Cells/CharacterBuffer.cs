using System.Buffers;

namespace IngestProxy.Extraction.Formats.Office.Cells;

internal static class CharacterBuffer
{
    /// <summary>The framework's <c>Write</c> goes through an interface, which costs more than a cell's few characters.</summary>
    public static void Append(this ArrayBufferWriter<char> buffer, ReadOnlySpan<char> text)
    {
        if (text.IsEmpty) return;
        text.CopyTo(buffer.GetSpan(text.Length));
        buffer.Advance(text.Length);
    }
}
