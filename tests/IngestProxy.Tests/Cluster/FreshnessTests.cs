using System.Diagnostics;
using IngestProxy.Cluster;

namespace IngestProxy.Tests.Cluster;

public sealed class FreshnessTests
{
    [Fact]
    public async Task Requests_share_only_a_look_up_that_started_after_they_arrived()
    {
        var shared = new SharedLookup<string, int>();
        var gate = new TaskCompletionSource();
        var calls = 0;
        async Task<int> LookUpAsync()
        {
            var call = Interlocked.Increment(ref calls);
            await gate.Task;
            return call;
        }

        var early = Stopwatch.GetTimestamp() - 1;
        Task<int>[] answers =
        [
            shared.GetAsync("key", early, LookUpAsync),
            shared.GetAsync("key", early, LookUpAsync),
            shared.GetAsync("key", Stopwatch.GetTimestamp(), LookUpAsync),
            shared.GetAsync("key", Stopwatch.GetTimestamp(), LookUpAsync),
        ];
        gate.SetResult();

        var results = await Task.WhenAll(answers);
        Assert.Equal([1, 1, 2, 2], results);
    }

    [Fact]
    public async Task A_failed_look_up_does_not_fail_the_next()
    {
        var shared = new SharedLookup<string, int>();

        await Assert.ThrowsAsync<IOException>(() => shared.GetAsync("key", 0, () => throw new IOException()));

        Assert.Equal(7, await shared.GetAsync("key", 0, () => Task.FromResult(7)));
    }

    [Fact]
    public void What_was_learned_expires_and_an_answer_that_a_change_overtook_is_never_used()
    {
        var clock = new Clock();
        var set = new ExpiringMap<string, bool>(TimeSpan.FromSeconds(5), clock);
        var beforeTheChange = set.Now;
        clock.Seconds++;
        set.Clear();
        clock.Seconds++;
        set.Add("overtaken", true, beforeTheChange);
        set.Add("fresh", true, set.Now);

        Assert.False(set.TryGet("overtaken", out _));
        clock.Seconds += 4;
        Assert.True(set.TryGet("fresh", out _));
        clock.Seconds++;
        Assert.False(set.TryGet("fresh", out _));
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
