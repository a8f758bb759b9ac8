using IngestProxy.Extraction.Input;

namespace IngestProxy.Extraction.Containers;

internal static class SpoolFilling
{
    /// <summary>Adds the rest of a stream, or stops soon after the spool holds <paramref name="enough"/> bytes.</summary>
    /// <returns>All that the spool holds, valid until it is disposed of.</returns>
    public static ReadOnlyMemory<byte> Fill(this Spool spool, Stream source, long enough = long.MaxValue)
    {
        for (int count; spool.Length < enough && (count = source.Read(spool.GetSpan())) > 0;) spool.Advance(count);
        return spool.Complete();
    }
}
