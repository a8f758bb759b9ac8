using IngestProxy.Pipelines.Values;

namespace IngestProxy.Http;

/// <summary>Reads and writes a body in its <see cref="BodyFormat"/>.</summary>
internal static class BodyFormats
{
    /// <param name="name">A media type, plain or versioned, or the value of the <c>format</c> parameter.</param>
    public static BodyFormat Of(string? name) =>
        SubtypeOf(name) switch
        {
            "json" or "x-ndjson" => BodyFormat.Json,
            "cbor" => BodyFormat.Cbor,
            "smile" => BodyFormat.Smile,
            "yaml" => BodyFormat.Yaml,
            _ => BodyFormat.Unknown,
        };

    /// <exception cref="IngestException">
    /// The body is malformed, or in a format that the proxy does not read.
    /// </exception>
    public static MapValue Read(this BodyFormat format, ReadOnlyMemory<byte> body)
    {
        if (format is not (BodyFormat.Json or BodyFormat.Cbor))
        {
            throw format.Unsupported();
        }

        try
        {
            return format == BodyFormat.Json ? JsonReader.ReadObject(body) : CborCodec.ReadObject(body);
        }
        catch (IngestException cause)
        {
            throw IngestException.Parse("Failed to parse content to map", cause);
        }
    }

    /// <returns>Null where <see cref="Read"/> would throw: the cluster is then left to say what is wrong.</returns>
    public static MapValue? TryRead(this BodyFormat format, ReadOnlyMemory<byte> body)
    {
        try
        {
            return format.Read(body);
        }
        catch (IngestException)
        {
            return null;
        }
    }

    /// <summary>Writes CBOR for CBOR, and JSON for all else. The caller disposes of the result.</summary>
    public static OutputBuffer Write(this BodyFormat format, Value value)
    {
        var output = new OutputBuffer();
        if (format == BodyFormat.Cbor)
        {
            CborCodec.Write(value, output);
        }
        else
        {
            JsonWriter.Write(value, output);
        }

        return output;
    }

    public static IngestException Unsupported(this BodyFormat format) =>
        Unsupported(format.ToString().ToUpperInvariant());

    public static IngestException Unsupported(string form) =>
        IngestException.IllegalArgument(
            $"this write needs a step that runs in ingest-proxy, which cannot read it as {form}; "
                + "send a document as JSON or CBOR, and a bulk as NDJSON"
        );

    // "application/vnd.elasticsearch+json; compatible-with=8" gives "json".
    private static string? SubtypeOf(string? name)
    {
        var firstMediaType = name?.Split(';', ',')[0];
        return firstMediaType?.Split('/', '+')[^1].Trim().ToLowerInvariant();
    }
}
