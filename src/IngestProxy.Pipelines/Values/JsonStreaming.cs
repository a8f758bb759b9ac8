using System.Text.Json;

namespace IngestProxy.Pipelines.Values;

/// <summary>Receives the parts of a map or a list in the order in which they are written.</summary>
internal interface IValueSink
{
    void Open(bool isMap);

    void Key(string key);

    /// <summary>Receives any value but a map or a list.</summary>
    void Scalar(Value value);

    void Close(bool isMap);
}

/// <summary>
/// Lets a large map or list be written in another format without a tree, which takes many times its bytes.
/// </summary>
internal static class JsonStreaming
{
    private const int SmallestStreamed = 256 << 10;

    /// <returns>The value's JSON if it is a large map or list that nothing has opened, and otherwise null.</returns>
    public static ReadOnlyMemory<byte>? LargeJsonOf(Value value)
    {
        var json = (value as MapValue)?.UnopenedJson ?? (value as ListValue)?.UnopenedJson;
        return json is { Length: >= SmallestStreamed } ? json : default;
    }

    public static void Replay(ReadOnlyMemory<byte> json, IValueSink sink)
    {
        var reader = new Utf8JsonReader(json.Span, JsonReader.OptionsForChecked);
        while (reader.Read())
        {
            var token = reader.TokenType;
            switch (token)
            {
                case JsonTokenType.StartObject or JsonTokenType.StartArray:
                    sink.Open(isMap: token == JsonTokenType.StartObject);
                    break;
                case JsonTokenType.EndObject or JsonTokenType.EndArray:
                    sink.Close(isMap: token == JsonTokenType.EndObject);
                    break;
                case JsonTokenType.PropertyName:
                    sink.Key(JsonStrings.Unescape(reader.ValueSpan));
                    break;
                default:
                    sink.Scalar(JsonReader.ReadValue(ref reader, json));
                    break;
            }
        }
    }
}
