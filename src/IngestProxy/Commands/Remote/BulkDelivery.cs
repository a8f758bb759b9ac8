using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Remote;

/// <summary>
/// Sends a bulk until each item has an answer of its own. The items have ids, so sending one twice does no harm.
/// </summary>
/// <param name="proxy">Where the bulks go.</param>
/// <param name="path">Of <c>_bulk</c>, with its query.</param>
/// <param name="kind">What the items are, as in "files".</param>
internal abstract class BulkDelivery<T>(ProxyCalls proxy, string path, string kind)
{
    private const string BrokenConnection = "The connection broke while it was sent. It may be too large.";

    protected ProxyCalls Proxy => proxy;

    /// <exception cref="CommandException">The whole bulk was refused, or the other side has gone.</exception>
    protected async Task DeliverAsync(List<T> items, Action<T, BulkResult> answered, CancellationToken cancellation)
    {
        await BackOff.RunAsync(
            async () => items = await AttemptAsync(items, answered, cancellation),
            (refused, _) => refused.Count > 0,
            cancellation
        );
        foreach (var item in items)
        {
            NoteLost(item, "The proxy or the cluster stayed too busy (429).");
        }
    }

    /// <summary>Writes the item's lines.</summary>
    protected abstract Task WriteAsync(T item, Stream body, CancellationToken cancellation);

    /// <summary>The item got no answer of its own, not even alone.</summary>
    protected abstract void NoteLost(T item, string reason);

    /// <exception cref="CommandException">The other side has gone.</exception>
    protected abstract Task RequireAnswerAsync(CancellationToken cancellation);

    /// <returns>Those that were refused for now.</returns>
    private async Task<List<T>> AttemptAsync(
        List<T> items,
        Action<T, BulkResult> answered,
        CancellationToken cancellation
    )
    {
        if (items.Count == 0)
        {
            return [];
        }

        var answer = await proxy.BulkAsync(
            path,
            async (body, token) =>
            {
                foreach (var item in items)
                {
                    await WriteAsync(item, body, token);
                }
            },
            cancellation
        );

        // A body that is too large, or a file that cannot be read to its end, must not cost the others their place.
        if (answer.Status is 413 or null)
        {
            await RequireAnswerAsync(cancellation);
            if (items is [var only])
            {
                var hasBroken = answer.Status is null;
                NoteLost(only, hasBroken ? BrokenConnection : proxy.Explain(answer));
                return [];
            }

            var half = items.Count / 2;
            var refusedFirst = await AttemptAsync(items[..half], answered, cancellation);
            return [.. refusedFirst, .. await AttemptAsync(items[half..], answered, cancellation)];
        }

        var results = proxy.Require($"send the {kind}", answer, BulkResult.ReadAll);
        if (results.Count != items.Count)
        {
            throw new CommandException($"{items.Count} {kind} were sent, but {results.Count} were answered.");
        }

        List<T> refused = [];
        foreach (var (item, result) in items.Zip(results))
        {
            if (result.IsBusy)
            {
                refused.Add(item);
            }
            else
            {
                answered(item, result);
            }
        }

        return refused;
    }
}
