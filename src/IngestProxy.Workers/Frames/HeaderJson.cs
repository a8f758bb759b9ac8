using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace IngestProxy.Workers.Frames;

/// <summary>
/// Writes and reads the JSON in frames with generated serializers, so a native build needs no reflection.
/// </summary>
internal static class HeaderJson
{
    // The default encoder spends six bytes on each character outside ASCII, to protect HTML that is not involved here.
    private static readonly JsonWriterOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static ReadOnlyMemory<byte> Write<T>(T value, JsonTypeInfo<T> serializer)
    {
        var json = new ArrayBufferWriter<byte>();
        using var writer = new Utf8JsonWriter(json, Compact);
        JsonSerializer.Serialize(writer, value, serializer);
        return json.WrittenMemory;
    }

    /// <exception cref="InvalidDataException">The bytes are not the JSON of a <typeparamref name="T"/>.</exception>
    public static T Read<T>(ReadOnlySpan<byte> json, JsonTypeInfo<T> serializer)
    {
        try
        {
            return JsonSerializer.Deserialize(json, serializer) ?? throw new JsonException();
        }
        catch (JsonException fault)
        {
            throw new InvalidDataException("The other process sent a header that cannot be read.", fault);
        }
    }
}
