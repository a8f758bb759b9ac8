using System.Buffers;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;

namespace IngestProxy.Requests;

/// <summary>
/// A temp file for a body that the proxy builds. It counts against the same limits as a body that a client sends.
/// </summary>
internal sealed class CountedSpool(SpoolSpace space) : IBufferWriter<byte>, IDisposable
{
    private readonly Spool _spool = new(memoryLimit: Spool.SmallMemoryLimit);
    private long _taken;

    public Memory<byte> GetMemory(int sizeHint = 0) => _spool.GetMemory(sizeHint);

    public Span<byte> GetSpan(int sizeHint = 0) => _spool.GetSpan(sizeHint);

    /// <exception cref="ProxyException">The body is too large, or there is no room for it now.</exception>
    public void Advance(int count)
    {
        space.CheckLength(_taken + count);
        space.Take(count);
        _taken += count;
        _spool.Advance(count);
    }

    public ReadOnlyMemory<byte> Complete() => _spool.Complete();

    public void Dispose()
    {
        space.GiveBack(_taken);
        _taken = 0;
        _spool.Dispose();
    }
}
