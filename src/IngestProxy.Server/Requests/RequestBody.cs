using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>
/// A request's whole body, decompressed, in a spool. Every value that is read from it lasts until it is disposed of.
/// </summary>
internal sealed class RequestBody : IDisposable
{
    private readonly Spool _spool;
    private readonly SpoolSpace _space;
    private readonly StepLimits _limits;
    private readonly OutputBuffer _whole = new();
    private DocumentBudget? _budget;

    public RequestBody(Spool spool, SpoolSpace space, string? contentType, StepLimits limits)
    {
        _spool = spool;
        _space = space;
        _limits = limits;
        Bytes = spool.Complete();
        _whole.Append(Bytes);
        Format = BodyFormats.Of(contentType);
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    public BodyFormat Format { get; }

    /// <summary>
    /// Whether a bulk has a four-byte length before each part in place of line ends, as newer Elasticsearch allows.
    /// </summary>
    public bool IsLengthPrefixed => Bytes.Span is [0, 0, ..];

    /// <summary>The whole body, ready to be forwarded as it came.</summary>
    public OutputBuffer Whole => _whole;

    /// <summary>
    /// Counts the values that this thread opens against the limits for one document, until the result is disposed of.
    /// They stay counted as long as the body lasts. The measurement must not span an <c>await</c>.
    /// </summary>
    public DocumentBudget.Measurement Measure()
    {
        _budget ??= new DocumentBudget(_limits);
        return _budget.Measure();
    }

    /// <summary>Reads the whole body as one object.</summary>
    /// <returns>
    /// Null if the body is no object, or exceeds the limits for one document. The cluster is then left to judge it.
    /// </returns>
    public MapValue? TryRead()
    {
        using (Measure())
        {
            return Format.TryRead(Bytes);
        }
    }

    /// <summary>Takes a brief look at one source in the body, under the limits for one document.</summary>
    /// <param name="source">A slice of the body.</param>
    /// <param name="look">Receives the source, or null if it cannot be read. It must not keep any value.</param>
    public T Peek<T>(ReadOnlyMemory<byte> source, Func<MapValue?, T> look)
    {
        var budget = new DocumentBudget(_limits);
        try
        {
            using (budget.Measure())
            {
                return look(Format.TryRead(source));
            }
        }
        catch (IngestException)
        {
            return look(null);
        }
        finally
        {
            budget.Release();
        }
    }

    /// <summary>Whether the body of a single document or update holds the marker.</summary>
    public bool HasMarker()
    {
        if (Format == BodyFormat.Json)
        {
            return Marker.IsIn(Bytes.Span);
        }

        return Marker.MayBeIn(Bytes.Span) && Peek(Bytes, source => source is null || Marker.IsIn(source));
    }

    /// <summary>Whether a bulk that could not be cut into items may hold the marker.</summary>
    public bool HasMarkerOnAnyLine()
    {
        if (Format != BodyFormat.Json || IsLengthPrefixed)
        {
            return Marker.MayBeIn(Bytes.Span);
        }

        foreach (var line in Bytes.Span.Split((byte)'\n'))
        {
            if (Marker.IsIn(Bytes.Span[line]))
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose()
    {
        _space.GiveBack(Bytes.Length);
        _budget?.Release();
        _whole.Dispose();
        _spool.Dispose();
    }
}
