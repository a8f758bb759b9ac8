using IngestProxy.Http;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Settings;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes.Bulks;

/// <summary>Cuts a bulk into its items. It reads the action lines, and never looks inside a source.</summary>
internal static class BulkFraming
{
    /// <param name="body">The whole bulk.</param>
    /// <param name="target">The bulk's path and query, which may name an index and a pipeline.</param>
    /// <param name="limits">The limits on the bulk's items and indices.</param>
    /// <exception cref="ProxyException">The bulk has too many items or indices.</exception>
    /// <returns>
    /// Null if anything about the framing is wrong. The cluster must then see the bulk as it came: it refuses
    /// a broken one whole, which it could not do if the proxy had taken the broken item out.
    /// </returns>
    public static List<BulkItem>? Split(ReadOnlyMemory<byte> body, RequestTarget target, RequestOptions limits)
    {
        if (body.Span is not [.., (byte)'\n'])
        {
            return null;
        }

        var index = IndexOf(target);
        var pipeline = target["pipeline"];
        List<BulkItem> items = [];
        HashSet<Destination> destinations = [];
        var position = 0;
        while (position < body.Length)
        {
            var offset = position;
            var line = TakeLine(body, ref position);
            var isBlank = !line.Span.ContainsAnyExcept(" \t\r"u8);
            if (isBlank)
            {
                continue;
            }

            var previous = items.Count > 0 ? items[^1].Destination : default;
            if (ActionLine.TryRead(line.Span, index, pipeline, previous) is not { } action)
            {
                return null;
            }

            var hasSource = action.Action != WriteAction.Delete;
            if (hasSource && position == body.Length)
            {
                return null;
            }

            if (items.Count == limits.MaxItems)
            {
                throw TooMany($"{limits.MaxItems} items", nameof(limits.MaxItems));
            }

            items.Add(
                new BulkItem
                {
                    Action = action.Action,
                    Destination =
                        action.Destination == previous ? previous : Shared(action.Destination, destinations, limits),
                    IdHash = action.IdHash,
                    HasUnknownParameter = action.HasUnknownParameter,
                    Target = target,
                    ParametersJson = line[action.ParametersPlace],
                    Source = hasSource ? TakeLine(body, ref position) : default,
                    Lines = offset..position,
                }
            );
        }

        return items;
    }

    /// <summary>The index in a bulk's path; null if it names none.</summary>
    public static string? IndexOf(RequestTarget target) => target.Segments is [var index, _] ? index : null;

    // Items of one index and pipeline share their strings.
    private static Destination Shared(Destination destination, HashSet<Destination> destinations, RequestOptions limits)
    {
        if (destinations.TryGetValue(destination, out var known))
        {
            return known;
        }

        if (destinations.Count == limits.MaxIndices)
        {
            throw TooMany($"{limits.MaxIndices} indices", nameof(limits.MaxIndices));
        }

        destinations.Add(destination);
        return destination;
    }

    private static ProxyException TooMany(string what, string setting) =>
        ProxyException.TooLarge(RequestOptions.PastLimit($"the bulk has more than {what}", setting));

    private static ReadOnlyMemory<byte> TakeLine(ReadOnlyMemory<byte> body, ref int position)
    {
        var line = body.Slice(position, body.Span[position..].IndexOf((byte)'\n'));
        position += line.Length + 1;
        return line.Span is [.., (byte)'\r'] ? line[..^1] : line;
    }
}
