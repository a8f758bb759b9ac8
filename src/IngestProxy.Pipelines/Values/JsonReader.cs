using System.Text.Json;

namespace IngestProxy.Pipelines.Values;

/// <summary>Reads JSON one level at a time. The values are slices of the input, and live no longer than it does.</summary>
internal static class JsonReader
{
    /// <summary>The limit of Jackson, which reads JSON for the cluster.</summary>
    public const int MaxDepth = 1000;

    /// <summary>The cluster allows comments too.</summary>
    public static JsonReaderOptions Options => new() { CommentHandling = JsonCommentHandling.Skip, MaxDepth = MaxDepth };

    /// <summary>Checks all of <paramref name="json"/> and opens its top level.</summary>
    /// <exception cref="IngestException">It is not one well-formed object.</exception>
    public static MapValue ReadObject(ReadOnlyMemory<byte> json)
    {
        try
        {
            return new MapValue(ReadMembers(json.Span.StartsWith("\uFEFF"u8) ? json[3..] : json));
        }
        catch (JsonException fault)
        {
            var cause = fault.Message.Contains($"depth of {MaxDepth}", StringComparison.Ordinal)
                ? $"is nested more than {MaxDepth} levels deep, which is the cluster's limit too"
                : "is not valid JSON in UTF-8";
            throw Malformed($"[{fault.LineNumber + 1}:{fault.BytePositionInLine + 1}] the body {cause}");
        }
    }

    /// <returns>Null unless <paramref name="json"/> is one well-formed object.</returns>
    public static MapValue? TryReadObject(ReadOnlyMemory<byte> json)
    {
        try
        {
            return ReadObject(json);
        }
        catch (IngestException)
        {
            return null;
        }
    }

    public static OrderedDictionary<string, Value> ReadMembers(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span, Options);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject) throw Malformed("the body is not a JSON object");

        var members = new OrderedDictionary<string, Value>();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = JsonStrings.Unescape(reader.ValueSpan);
            reader.Read();
            if (!members.TryAdd(key, ReadValue(ref reader, json))) throw Malformed($"Duplicate field '{key}'");
        }

        reader.Read(); // Throws if anything follows the object.
        return members;
    }

    public static List<Value> ReadItems(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span, Options);
        reader.Read();
        List<Value> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray) items.Add(ReadValue(ref reader, json));
        return items;
    }

    private static Value ReadValue(ref Utf8JsonReader reader, ReadOnlyMemory<byte> json)
    {
        var start = (int)reader.TokenStartIndex;
        var token = reader.TokenType;
        reader.Skip();
        var whole = json[start..(int)reader.BytesConsumed];
        return token switch
        {
            JsonTokenType.StartObject => new MapValue(whole),
            JsonTokenType.StartArray => new ListValue(whole),
            JsonTokenType.String => new TextValue(json.Slice(start + 1, reader.ValueSpan.Length)),
            JsonTokenType.Number => new NumberValue(json.Slice(start, reader.ValueSpan.Length)),
            JsonTokenType.True => BoolValue.True,
            JsonTokenType.False => BoolValue.False,
            _ => NullValue.Instance,
        };
    }

    private static IngestException Malformed(string reason) => new("x_content_parse_exception", reason);
}
