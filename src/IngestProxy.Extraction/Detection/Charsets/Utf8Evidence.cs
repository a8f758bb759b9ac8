using System.Buffers;
using System.Text;

namespace IngestProxy.Extraction.Detection.Charsets;

/// <summary>
/// Weighs the sound sequences of UTF-8 in a sample against the damaged ones. The sample may end in either.
/// </summary>
internal static class Utf8Evidence
{
    /// <summary>
    /// Whether UTF-8 is the best guess: a few damaged sequences among many sound ones do not speak against it.
    /// </summary>
    public static bool IsLikely(ReadOnlySpan<byte> sample) => Outweighs(sample, soundForEachDamaged: 2);

    /// <summary>
    /// Whether so much of the sample is valid UTF-8 that it cannot be chance, even if the request names another
    /// charset.
    /// </summary>
    public static bool IsSound(ReadOnlySpan<byte> sample) => Outweighs(sample, soundForEachDamaged: 20);

    private static bool Outweighs(ReadOnlySpan<byte> sample, int soundForEachDamaged)
    {
        if (System.Text.Unicode.Utf8.IsValid(sample))
        {
            return true;
        }

        var sound = 0;
        var damaged = 0;
        while (!sample.IsEmpty)
        {
            var status = Rune.DecodeFromUtf8(sample, out _, out var length);
            sample = sample[length..];
            if (status is OperationStatus.InvalidData)
            {
                damaged++;
            }
            else if (status is OperationStatus.Done && length > 1)
            {
                sound++;
            }
        }

        return sound > soundForEachDamaged * damaged;
    }
}
