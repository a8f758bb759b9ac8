using System.Text.Json;

namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Reads JSON one level at a time. The values are slices of the input, and live no longer than it does.
/// </summary>
internal static class JsonReader
{
    /// <summary>The limit of Jackson, which reads JSON for the cluster.</summary>
    public const int MaxDepth = 1000;

    // Shorter JSON is opened without a check of the document's budget.
    private const int LongJson = 256;
    private const int EntriesBetweenChecks = 1024;

    /// <summary>The options for JSON that has not been checked yet. They allow comments, as the cluster does.</summary>
    public static JsonReaderOptions Options =>
        new() { CommentHandling = JsonCommentHandling.Skip, MaxDepth = MaxDepth };

    /// <summary>
    /// The options for JSON that is known to be well-formed. A list at the end of the longest path adds one level.
    /// </summary>
    public static JsonReaderOptions OptionsForChecked => Options with { MaxDepth = MaxDepth + 1 };

    /// <summary>Checks all of <paramref name="json"/> and opens its top level.</summary>
    /// <exception cref="IngestException">The JSON is not one well-formed object.</exception>
    public static MapValue ReadObject(ReadOnlyMemory<byte> json)
    {
        try
        {
            var byteOrderMark = "\uFEFF"u8;
            var content = json.Span.StartsWith(byteOrderMark) ? json[byteOrderMark.Length..] : json;
            return new MapValue(ReadMembers(content, Options));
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

    /// <summary>Wraps JSON as a value without parsing what is inside.</summary>
    /// <param name="json">One well-formed value, with nothing around it. It is not checked.</param>
    public static Value Unopened(ReadOnlyMemory<byte> json) =>
        (char)json.Span[0] switch
        {
            '{' => new MapValue(json),
            '[' => new ListValue(json),
            '"' => new TextValue(json[1..^1]),
            't' => BoolValue.True,
            'f' => BoolValue.False,
            'n' => NullValue.Instance,
            _ => new NumberValue(json),
        };

    public static OrderedDictionary<string, Value> ReadMembers(ReadOnlyMemory<byte> json, JsonReaderOptions options)
    {
        var reader = new Utf8JsonReader(json.Span, options);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw Malformed("the body is not a JSON object");
        }

        var members = new OrderedDictionary<string, Value>();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueSpan.Length > LongJson)
            {
                ValueLimit.Check((long)reader.ValueSpan.Length * sizeof(char));
            }

            var key = JsonStrings.Unescape(reader.ValueSpan);
            reader.Read();
            if (!members.TryAdd(key, ReadValue(ref reader, json)))
            {
                throw Malformed($"Duplicate field '{key}'");
            }

            CheckLimit(members.Count, json);
        }

        reader.Read(); // Throws if anything follows the object.
        return members;
    }

    public static List<Value> ReadItems(ReadOnlyMemory<byte> json)
    {
        var reader = new Utf8JsonReader(json.Span, OptionsForChecked);
        reader.Read();
        List<Value> items = [];
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            items.Add(ReadValue(ref reader, json));
            CheckLimit(items.Count, json);
        }

        return items;
    }

    /// <summary>
    /// Reads the value that starts at the reader's token, and leaves the reader at the value's last token.
    /// </summary>
    public static Value ReadValue(ref Utf8JsonReader reader, ReadOnlyMemory<byte> json)
    {
        var start = (int)reader.TokenStartIndex;
        reader.Skip();
        return Unopened(json[start..(int)reader.BytesConsumed]);
    }

    // An opened entry takes many times its bytes, so the limit is checked after the first one and then at intervals.
    private static void CheckLimit(int entries, ReadOnlyMemory<byte> json)
    {
        if (json.Length > LongJson && entries % EntriesBetweenChecks == 1)
        {
            ValueLimit.Check();
        }
    }

    private static IngestException Malformed(string reason) => new("x_content_parse_exception", reason);
}
