using IngestProxy.Extraction;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Settings;
using IngestProxy.Workers.Pool;

namespace IngestProxy.Capacity;

/// <summary>
/// The memory for everything that grows with requests. It has a part for each use, because a request needs the parts in
/// turn. With a single pool, the bodies of many requests could leave no room for the work that would free them.
/// </summary>
internal sealed class MemoryBudget
{
    // A larger budget makes nothing faster.
    private const long LargestDefault = 2L << 30;

    public MemoryBudget(RequestOptions requests, ExtractionOptions extraction)
    {
        var total = requests.MemoryBudgetBytes > 0 ? requests.MemoryBudgetBytes : DefaultBytes(extraction);
        Bodies = new MemoryBudgetPart(total / 8, requests.QueueTimeout);
        Items = new MemoryBudgetPart(total / 4, requests.QueueTimeout);
        Sources = new MemoryBudgetPart(total / 8 * 3, requests.QueueTimeout);
        Steps = new SharedStepMemory(total / 4, requests.QueueTimeout);
    }

    /// <summary>
    /// The part for the bodies of requests and answers. Nothing waits for it: without room, the bytes go to the temp
    /// folder.
    /// </summary>
    public MemoryBudgetPart Bodies { get; }

    /// <summary>The part for the lists of items in bulks.</summary>
    public MemoryBudgetPart Items { get; }

    /// <summary>The part for enriched documents, until they have been sent.</summary>
    public MemoryBudgetPart Sources { get; }

    /// <summary>The part for the trees and results of the documents on which steps are working.</summary>
    public SharedStepMemory Steps { get; }

    /// <summary>How many requests wait for memory.</summary>
    public int Waiting => Items.Waiting + Sources.Waiting;

    /// <summary>Reports each part, under the name that it has in the metrics.</summary>
    public (string Use, long UsedBytes, long LimitBytes)[] Report() =>
        [
            ("bodies", Bodies.UsedBytes, Bodies.LimitBytes),
            ("items", Items.UsedBytes, Items.LimitBytes),
            ("sources", Sources.UsedBytes, Sources.LimitBytes),
            ("steps", Steps.HeldBytes, Steps.LimitBytes),
        ];

    // The memory outside the budget is for the runtime, for garbage, and for the one large document that may exceed the
    // budget.
    private static long DefaultBytes(ExtractionOptions extraction)
    {
        var heap = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        var besideWorkers = ContainerMemory.OfThisProcess().BytesLeftBy(extraction.Workers, extraction.MaxMemoryBytes);
        return Math.Min(LargestDefault, Math.Min(heap / 4, besideWorkers / 2));
    }
}
