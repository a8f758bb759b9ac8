using System.Collections.Concurrent;

namespace IngestProxy.Cluster;

/// <summary>Remembers answers for a short time. Callers choose the keys, so their number is bounded.</summary>
internal sealed class ExpiringMap<TKey, TValue>(TimeSpan lifetime, TimeProvider time)
    where TKey : notnull
{
    private const int MaxKeys = 10_000;

    private readonly ConcurrentDictionary<TKey, (long AskedAt, TValue Value)> _answers = new();
    private long _clearedAt = long.MinValue;

    public long Now => time.GetTimestamp();

    public bool TryGet(TKey key, out TValue value)
    {
        var found = _answers.TryGetValue(key, out var answer);
        value = answer.Value;
        return found
            && answer.AskedAt > Volatile.Read(ref _clearedAt)
            && time.GetElapsedTime(answer.AskedAt) < lifetime;
    }

    /// <param name="key">The question.</param>
    /// <param name="value">The answer.</param>
    /// <param name="askedAt">
    /// When the question was asked. An answer to a question from before the last <see cref="Clear"/> is ignored.
    /// </param>
    public void Add(TKey key, TValue value, long askedAt)
    {
        if (!_answers.ContainsKey(key) && _answers.Count >= MaxKeys)
        {
            _answers.Clear();
        }

        var hasNewerAnswer = _answers.TryGetValue(key, out var known) && known.AskedAt > askedAt;
        if (!hasNewerAnswer)
        {
            _answers[key] = (askedAt, value);
        }
    }

    public void Clear() => Volatile.Write(ref _clearedAt, Now);
}
