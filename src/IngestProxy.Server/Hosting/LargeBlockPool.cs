using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace IngestProxy.Hosting;

/// <summary>
/// Memory for Kestrel's connections. With its own blocks of 4 KiB, a bulk of files takes 500 system calls a megabyte.
/// </summary>
internal sealed class LargeBlockPool : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int BlockSize = 64 << 10;

    // Further blocks that a burst has needed are left to the garbage collector.
    private const int MaxKept = 256;

    private readonly Stack<Block> _free = [];

    public override int MaxBufferSize => BlockSize;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(minBufferSize, BlockSize);
        lock (_free)
        {
            if (_free.TryPop(out var block))
            {
                return block;
            }
        }

        return new Block(_free);
    }

    protected override void Dispose(bool disposing) { }

    private sealed class Block(Stack<Block> free) : IMemoryOwner<byte>
    {
        public Memory<byte> Memory { get; } = GC.AllocateUninitializedArray<byte>(BlockSize, pinned: true);

        public void Dispose()
        {
            lock (free)
            {
                if (free.Count < MaxKept)
                {
                    free.Push(this);
                }
            }
        }
    }
}
