namespace IngestProxy.Requests;

/// <summary>Works through the documents of one request side by side.</summary>
internal static class Concurrently
{
    // Most of them only wait, for a worker or for the cluster, so this is far above the number of cores.
    private static readonly ParallelOptions Width = new() { MaxDegreeOfParallelism = 128 };

    /// <summary>
    /// Returns only when no call is running any more, also on failure: they all read the request's memory.
    /// </summary>
    /// <param name="source">Is read an element at a time, whenever one more call may start.</param>
    /// <param name="work">Is called for each element.</param>
    public static async Task ForEachAsync<T>(IEnumerable<T> source, Func<T, ValueTask> work)
    {
        using var elements = source.GetEnumerator();
        if (!elements.MoveNext())
        {
            return;
        }

        var first = elements.Current;
        if (!elements.MoveNext())
        {
            await work(first);
            return;
        }

        await Parallel.ForEachAsync(Resume(first, elements), Width, async (element, _) =>
        {
            await Task.Yield(); // Work that never waits would otherwise keep its thread from other requests.
            await work(element);
        });
    }

    private static IEnumerable<T> Resume<T>(T first, IEnumerator<T> atSecond)
    {
        yield return first;
        do
        {
            yield return atSecond.Current;
        } while (atSecond.MoveNext());
    }
}
