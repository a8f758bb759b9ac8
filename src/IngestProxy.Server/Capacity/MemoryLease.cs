using IngestProxy.Extraction.Input;

namespace IngestProxy.Capacity;

/// <summary>
/// The bytes that one piece of work holds of a <see cref="MemoryBudgetPart"/>. It is used by one thread at a time.
/// </summary>
internal sealed class MemoryLease(MemoryBudgetPart part, long bytes) : ISpoolMemory, IDisposable
{
    public long Bytes { get; private set; } = bytes;

    public bool TryResize(long bytes)
    {
        if (bytes <= Bytes)
        {
            Resize(bytes);
        }
        else if (part.TryAdd(bytes - Bytes))
        {
            Bytes = bytes;
        }

        return Bytes == bytes;
    }

    public void Resize(long bytes)
    {
        if (bytes != Bytes)
        {
            part.Add(bytes - Bytes);
        }

        Bytes = bytes;
    }

    public void Dispose() => Resize(0);
}
