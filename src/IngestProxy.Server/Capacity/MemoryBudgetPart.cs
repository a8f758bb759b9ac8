using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Capacity;

/// <summary>
/// One part of the <see cref="MemoryBudget"/>. Requests that wait for room get it in order of arrival.
/// </summary>
/// <param name="limitBytes">The size of this part.</param>
/// <param name="waitTimeout">How long a request waits for room before it is refused.</param>
internal sealed class MemoryBudgetPart(long limitBytes, TimeSpan waitTimeout)
{
    private readonly Lock _lock = new();
    private readonly LinkedList<(long Bytes, TaskCompletionSource Granted)> _waiting = [];
    private long _usedBytes;

    public long LimitBytes { get; } = limitBytes;

    public long UsedBytes => Volatile.Read(ref _usedBytes);

    public bool IsOverdrawn => UsedBytes > LimitBytes;

    public int Waiting => _waiting.Count;

    /// <summary>Creates a lease that holds nothing yet.</summary>
    public MemoryLease NewLease() => new(this, 0);

    /// <returns>Null if there is no room now, or others are waiting for it.</returns>
    public MemoryLease? TryLease(long bytes) => TryAdd(Claim(bytes)) ? new MemoryLease(this, Claim(bytes)) : null;

    /// <summary>Waits for room. The caller must hold nothing of this part, or it may wait for itself.</summary>
    /// <exception cref="ProxyException">The wait is too long.</exception>
    public async ValueTask<MemoryLease> LeaseAsync(long bytes)
    {
        var claim = Claim(bytes);
        LinkedListNode<(long, TaskCompletionSource Granted)> place;
        lock (_lock)
        {
            if (TryAdd(claim))
            {
                return new MemoryLease(this, claim);
            }

            place = _waiting.AddLast(
                (claim, new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously))
            );
        }

        await place.Value.Granted.Task.WaitAsync(waitTimeout).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_lock)
        {
            if (place.Value.Granted.Task.IsCompleted)
            {
                return new MemoryLease(this, claim);
            }

            _waiting.Remove(place);
            GrantToWaiting();
        }

        throw ProxyException.Overloaded(
            $"no memory became free within {waitTimeout:c}; add proxies, or raise "
                + $"{RequestOptions.Section}:{nameof(RequestOptions.MemoryBudgetBytes)} and the memory behind it"
        );
    }

    /// <summary>
    /// Counts more bytes as used if they fit and nobody is waiting. Only leases call it from outside.
    /// </summary>
    public bool TryAdd(long bytes)
    {
        lock (_lock)
        {
            if (_waiting.Count > 0 || _usedBytes + bytes > LimitBytes)
            {
                return false;
            }

            _usedBytes += bytes;
            return true;
        }
    }

    /// <summary>
    /// Counts more bytes as used for a lease, even beyond the limit. A negative count gives memory back.
    /// </summary>
    public void Add(long bytes)
    {
        lock (_lock)
        {
            _usedBytes += bytes;
            GrantToWaiting();
        }
    }

    // A lease counts as at most half of the part, so work of any size gets its turn and never shuts out all other work.
    private long Claim(long bytes) => Math.Min(bytes, LimitBytes / 2);

    private void GrantToWaiting()
    {
        while (_waiting.First is { } first)
        {
            var (bytes, granted) = first.Value;
            if (_usedBytes + bytes > LimitBytes)
            {
                return;
            }

            _usedBytes += bytes;
            _waiting.RemoveFirst();
            granted.SetResult();
        }
    }
}
