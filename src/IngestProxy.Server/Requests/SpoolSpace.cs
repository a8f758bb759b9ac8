using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Requests;

/// <summary>Keeps each body, and all that are held at once, within their limits.</summary>
internal sealed class SpoolSpace(RequestOptions options)
{
    private long _used;

    public long UsedBytes => Volatile.Read(ref _used);

    /// <exception cref="ProxyException">A body of this length is never taken.</exception>
    public void CheckLength(long length)
    {
        var (setting, limit) =
            options.MaxBodyBytes <= options.MaxSpoolBytes
                ? (nameof(options.MaxBodyBytes), options.MaxBodyBytes)
                : (nameof(options.MaxSpoolBytes), options.MaxSpoolBytes);
        if (length <= limit)
        {
            return;
        }

        throw ProxyException.TooLarge(RequestOptions.PastLimit($"the body is larger than {limit} bytes", setting));
    }

    /// <summary>
    /// Counts bytes as they arrive, so that a length that is only announced takes no room from others.
    /// </summary>
    /// <exception cref="ProxyException">There is no room now, and nothing was taken.</exception>
    public void Take(int count)
    {
        if (Interlocked.Add(ref _used, count) <= options.MaxSpoolBytes)
        {
            return;
        }

        GiveBack(count);
        throw ProxyException.Overloaded(
            $"the requests under way fill the {options.MaxSpoolBytes} bytes of "
                + $"{RequestOptions.Section}:{nameof(options.MaxSpoolBytes)}"
        );
    }

    public void GiveBack(long count) => Interlocked.Add(ref _used, -count);
}
