namespace IngestProxy.Requests;

/// <summary>Works through the documents of one request side by side.</summary>
internal static class Concurrently
{
    // Most of them only wait, for a worker or for the cluster, so this is far above the number of cores.
    private static readonly ParallelOptions Width = new() { MaxDegreeOfParallelism = 128 };

    /// <summary>Returns only when no call is running any more, also on failure: they all read the request's memory.</summary>
    public static Task ForEachAsync(int count, Func<int, ValueTask> work) => count switch
    {
        0 => Task.CompletedTask,
        1 => work(0).AsTask(),
        _ => Parallel.ForAsync(0, count, Width, async (at, _) =>
        {
            await Task.Yield(); // Work that never waits would otherwise keep its thread from other requests.
            await work(at);
        }),
    };
}
