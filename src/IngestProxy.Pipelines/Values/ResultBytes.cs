using System.Buffers;
using System.Runtime.InteropServices;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Marks the bytes of a result from a worker or from the cluster. Unlike a request's body, they live only as long as
/// some slice refers to them, so whoever keeps a slice must know how much that keeps alive.
/// </summary>
internal sealed class ResultBytes : MemoryManager<byte>
{
    private readonly Memory<byte> _bytes;

    private ResultBytes(Memory<byte> bytes) => _bytes = bytes;

    public static ReadOnlyMemory<byte> Mark(ReadOnlyMemory<byte> result) =>
        new ResultBytes(MemoryMarshal.AsMemory(result)).Memory;

    /// <returns>The length of the result that the slice is part of; zero if it is part of anything else.</returns>
    public static int KeptAliveBy(ReadOnlyMemory<byte> slice) =>
        MemoryMarshal.TryGetMemoryManager(slice, out ResultBytes? result) ? result._bytes.Length : 0;

    public override Span<byte> GetSpan() => _bytes.Span;

    public override MemoryHandle Pin(int elementIndex = 0) => _bytes[elementIndex..].Pin();

    // The handle that Pin gives is the array's own, and frees itself.
    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}
