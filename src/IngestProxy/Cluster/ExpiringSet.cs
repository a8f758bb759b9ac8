using System.Collections.Concurrent;

namespace IngestProxy.Cluster;

/// <summary>Remembers keys for a short time. Callers choose the keys, so their number is bounded.</summary>
internal sealed class ExpiringSet<TKey>(TimeSpan lifetime, TimeProvider time)
    where TKey : notnull
{
    private const int MaxKeys = 10_000;

    private readonly ConcurrentDictionary<TKey, long> _learnedAt = new();
    private long _clearedAt = long.MinValue;

    public long Now => time.GetTimestamp();

    public bool Contains(TKey key) =>
        _learnedAt.TryGetValue(key, out var at) && at > Volatile.Read(ref _clearedAt) && time.GetElapsedTime(at) < lifetime;

    /// <param name="key">What was learned.</param>
    /// <param name="askedAt">When the question was put. An answer to one that was put before the last clearing does not count.</param>
    public void Add(TKey key, long askedAt)
    {
        if (_learnedAt.Count >= MaxKeys) _learnedAt.Clear();
        _learnedAt[key] = askedAt;
    }

    public void Clear() => Volatile.Write(ref _clearedAt, Now);
}
