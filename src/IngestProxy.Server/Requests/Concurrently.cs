namespace IngestProxy.Requests;

/// <summary>Works through the documents of one request side by side.</summary>
internal static class Concurrently
{
    // Most documents only wait, for a worker or for the cluster, so the limit is far above the number of cores.
    private static readonly ParallelOptions Limits = new() { MaxDegreeOfParallelism = 128 };

    /// <summary>
    /// Runs the work for each element. Even on failure, it returns only when no call is running any more, because all
    /// calls read the request's memory.
    /// </summary>
    /// <param name="source">The elements. The next one is read only when one more call may start.</param>
    /// <param name="work">The work for one element.</param>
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

        await Parallel.ForEachAsync(Resume(first, elements), Limits, async (element, _) =>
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
