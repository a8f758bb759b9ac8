using System.Buffers;
using IngestProxy.Capacity;
using IngestProxy.Extraction.Input;
using IngestProxy.Http;

namespace IngestProxy.Tests.Bounds;

public sealed class MemoryBudgetPartTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public async Task Those_who_wait_get_room_in_their_order_and_nobody_passes_them()
    {
        var share = new MemoryBudgetPart(100, Patience);
        var first = await share.LeaseAsync(50);
        var second = await share.LeaseAsync(40);

        var large = share.LeaseAsync(50).AsTask();
        var small = share.LeaseAsync(5).AsTask();

        Assert.Equal((2, null), (share.Waiting, share.TryLease(1)));
        second.Dispose();
        Assert.Equal((50, 1), ((await large).Bytes, share.Waiting));
        first.Dispose();
        Assert.Equal((5, 55), ((await small).Bytes, share.UsedBytes));
    }

    [Fact]
    public async Task Work_larger_than_the_share_gets_its_turn_and_leaves_room_for_others()
    {
        var share = new MemoryBudgetPart(100, Patience);

        using var huge = await share.LeaseAsync(1_000_000);

        Assert.NotNull(share.TryLease(50));
    }

    [Fact]
    public async Task A_wait_that_is_too_long_ends_with_429_and_holds_nothing()
    {
        var share = new MemoryBudgetPart(100, TimeSpan.FromMilliseconds(1));
        share.NewLease().Resize(100);

        var refusal = await Assert.ThrowsAsync<ProxyException>(() => share.LeaseAsync(1).AsTask());

        Assert.Equal((429, 0, 100), (refusal.Status, share.Waiting, share.UsedBytes));
    }

    [Theory]
    [InlineData(0, true, false)]
    [InlineData(8 << 20, true, true)]
    [InlineData(0, false, true)]
    public void A_spool_keeps_its_bytes_in_memory_only_if_there_is_room_or_no_temp_folder(
        int room,
        bool hasFolder,
        bool isInMemory
    )
    {
        var share = new MemoryBudgetPart(room, Patience);
        var bytes = new byte[1 << 20];
        new Random(1).NextBytes(bytes);
        var folder = hasFolder ? null : Path.Combine(Path.GetTempPath(), $"missing-{Guid.NewGuid():N}");

        using (var spool = new Spool(folder) { Memory = share.NewLease(), FallsBackToMemory = true })
        {
            spool.Write(bytes);
            Assert.Equal(bytes, spool.Complete().ToArray());
            Assert.Equal(isInMemory, share.UsedBytes >= bytes.Length);
        }

        Assert.Equal(0, share.UsedBytes);
    }
}
