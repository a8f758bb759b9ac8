namespace IngestProxy.Extraction.Formats.Doc;

internal static class Sorted
{
    /// <summary>
    /// The index of the first item that ends after <paramref name="position"/>, or the count if none does.
    /// </summary>
    public static int FirstAfter<T>(List<T> items, long position, Func<T, long> endOf)
    {
        var low = 0;
        var high = items.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = endOf(items[middle]) > position ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
