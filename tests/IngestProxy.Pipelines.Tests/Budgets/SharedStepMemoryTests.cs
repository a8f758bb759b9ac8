using IngestProxy.Extraction;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Steps;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Budgets;

public sealed class SharedStepMemoryTests
{
    private const int Megabyte = 1 << 20;

    private static readonly MapValue SmallSource = new() { ["title"] = "short" };

    [Fact]
    public async Task A_large_document_waits_for_memory_while_the_oldest_and_small_ones_go_on()
    {
        var limits = Limits(TimeSpan.FromMinutes(2));
        var oldest = Holding(limits, 1);
        var large = Holding(limits, 5);
        var small = new DocumentBudget(limits);

        var waiting = large.TakeTurnAsync(SmallSource, CancellationToken.None).AsTask();
        await oldest.TakeTurnAsync(SmallSource, CancellationToken.None);
        await small.TakeTurnAsync(SmallSource, CancellationToken.None);
        Assert.False(waiting.IsCompleted);

        oldest.Release();
        await waiting;
        large.Release();
        Assert.Equal(0, limits.Memory.HeldBytes);
    }

    [Fact]
    public async Task A_job_that_waits_for_memory_leaves_its_place_to_the_document_that_will_free_some()
    {
        var limits = Limits(TimeSpan.FromMinutes(2));
        var share = new WorkerQuota(workers: 1);
        var (oldest, _) = (Holding(limits, 1), Holding(limits, 7));
        var newest = new DocumentBudget(limits);

        var waiting = share.RunAsync(newest, () => Task.FromResult("later"), CancellationToken.None);
        Assert.Equal("first", await share.RunAsync(oldest, () => Task.FromResult("first"), CancellationToken.None));
        Assert.False(waiting.IsCompleted);

        oldest.Release();
        Assert.Equal("later", await waiting);
    }

    [Fact]
    public async Task A_wait_for_memory_ends_as_overload_which_is_not_the_documents_fault()
    {
        var limits = Limits(TimeSpan.FromMilliseconds(1));
        var (_, large) = (Holding(limits, 1), Holding(limits, 5));

        var refusal = await Assert.ThrowsAsync<QueueFullException>(() =>
            large.TakeTurnAsync(SmallSource, CancellationToken.None).AsTask()
        );

        Assert.Contains("Requests:QueueTimeout", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_cannot_grow_past_the_shared_memory_unless_its_document_is_the_oldest()
    {
        var limits = Limits(TimeSpan.FromMinutes(2));
        var oldest = Holding(limits, 1);
        var later = new DocumentBudget(limits);

        Grow(oldest);

        Assert.Throws<ExtractionUnavailableException>(() => Grow(later));

        static void Grow(DocumentBudget budget)
        {
            using (budget.Measure())
            {
                ValueLimit.Check(comingBytes: 20 * Megabyte);
            }
        }
    }

    [Fact]
    public async Task Documents_that_outgrow_their_budget_side_by_side_all_fail_and_give_their_memory_back()
    {
        var options = new PipelineOptions { MaxStepMemoryBytes = 3 * Megabyte };
        var context = Run.Context() with { Limits = Limits(TimeSpan.FromMinutes(2)) with { Options = options } };
        const string Doubling = "{'foreach':{'field':'l','processor':{'set':{'field':'s','value':'{{s}}{{s}}'}}}}";
        var stored = await new Run.Cluster(("p", Doubling)).FindPipelineAsync("p");
        var pipeline = new StepCompiler(options).Compile(stored!);

        var faults = await Task.WhenAll(
            Enumerable
                .Range(0, 50)
                .Select(_ =>
                    Task.Run(() =>
                    {
                        var source = Run.Json($"{{'s':'ab','l':[{string.Join(',', new int[40])}]}}");
                        var run = pipeline.RunWholeAsync(new IngestDocument(source, new MapValue()), context);
                        return Assert.ThrowsAsync<IngestException>(run.AsTask);
                    })
                )
        );

        Assert.All(faults, fault => Assert.Contains("MaxStepMemoryBytes", fault.Message, StringComparison.Ordinal));
        Assert.Equal(0, context.Limits.Memory.HeldBytes);
    }

    private static StepLimits Limits(TimeSpan wait) =>
        new(new PipelineOptions(), new SharedStepMemory(8 * Megabyte, wait));

    private static DocumentBudget Holding(StepLimits limits, int megabytes)
    {
        var budget = new DocumentBudget(limits);
        budget.Charge(megabytes * Megabyte);
        return budget;
    }
}
