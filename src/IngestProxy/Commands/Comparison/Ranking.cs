namespace IngestProxy.Commands.Comparison;

/// <summary>
/// Keeps the items with the highest scores, out of any number. Of equal ones, those first by name stay.
/// </summary>
internal sealed class Ranking<T>(int size)
{
    private static readonly Comparer<(long Score, string Name)> LowestFirst = Comparer<(
        long Score,
        string Name
    )>.Create(
        (one, other) =>
            one.Score != other.Score ? one.Score.CompareTo(other.Score) : string.CompareOrdinal(other.Name, one.Name)
    );

    private readonly PriorityQueue<T, (long Score, string Name)> _kept = new(LowestFirst);

    /// <summary>How many were added, kept or not.</summary>
    public long Count { get; private set; }

    /// <summary>Highest first.</summary>
    public List<T> Top =>
        [.. _kept.UnorderedItems.OrderByDescending(item => item.Priority, LowestFirst).Select(item => item.Element)];

    public void Add(T item, long score, string name)
    {
        Count++;
        if (_kept.Count < size)
        {
            _kept.Enqueue(item, (score, name));
        }
        else
        {
            _kept.EnqueueDequeue(item, (score, name));
        }
    }
}
