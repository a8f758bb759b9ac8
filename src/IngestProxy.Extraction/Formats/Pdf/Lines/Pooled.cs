using System.Buffers;
using System.Runtime.CompilerServices;

namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>Arrays that are lent for the length of a file, and grow with its fullest page.</summary>
internal static class Pooled
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (length > array.Length)
        {
            Grow(ref array, length);
        }
    }

    private static void Grow<T>(ref T[] array, int length)
    {
        var larger = ArrayPool<T>.Shared.Rent(Math.Max(length, 1 << 12));
        array.CopyTo(larger, 0);
        Return(ref array);
        array = larger;
    }

    public static void Return<T>(ref T[] array)
    {
        if (array.Length > 0)
        {
            ArrayPool<T>.Shared.Return(array);
        }

        array = [];
    }
}
