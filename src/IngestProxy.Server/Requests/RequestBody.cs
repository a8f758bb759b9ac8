using IngestProxy.Extraction.Input;
using IngestProxy.Http;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Requests;

/// <summary>A request's whole body, decompressed, in a spool. Every value that is read from it lasts until it is disposed of.</summary>
internal sealed class RequestBody : IDisposable
{
    private readonly Spool _spool;
    private readonly SpoolSpace _space;
    private readonly OutputBuffer _whole = new();

    public RequestBody(Spool spool, SpoolSpace space, string? contentType)
    {
        (_spool, _space) = (spool, space);
        Bytes = spool.Complete();
        _whole.Append(Bytes);
        Format = BodyFormats.Of(contentType);
    }

    public ReadOnlyMemory<byte> Bytes { get; }

    public BodyFormat Format { get; }

    /// <summary>Whether a bulk has a four-byte length before each part in place of line ends, as newer Elasticsearch allows.</summary>
    public bool IsLengthPrefixed => Bytes.Span is [0, 0, ..];

    /// <summary>For forwarding it as it came.</summary>
    public OutputBuffer Whole => _whole;

    /// <summary>For one document or update.</summary>
    public bool HasMarker() => Format == BodyFormat.Json
        ? Marker.IsIn(Bytes.Span)
        : Marker.MayBeIn(Bytes.Span) && (Format.TryRead(Bytes) is not { } source || Marker.IsIn(source));

    /// <summary>For a bulk that could not be cut into items.</summary>
    public bool HasMarkerOnAnyLine()
    {
        if (Format != BodyFormat.Json || IsLengthPrefixed) return Marker.MayBeIn(Bytes.Span);
        foreach (var line in Bytes.Span.Split((byte)'\n'))
        {
            if (Marker.IsIn(Bytes.Span[line])) return true;
        }

        return false;
    }

    public void Dispose()
    {
        _space.GiveBack(Bytes.Length);
        _whole.Dispose();
        _spool.Dispose();
    }
}
