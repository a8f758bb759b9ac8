using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>
/// Encodes a transform's input for a worker: as JSON, or for raw bytes, as a zero byte and then those bytes. No JSON
/// starts with a zero byte.
/// </summary>
internal static class InputEncoding
{
    private const byte RawBytes = 0;

    public static void Write(Value input, OutputBuffer output)
    {
        if (input is BytesValue file)
        {
            output.Write([RawBytes]);
            output.Append(file.Bytes);
        }
        else
        {
            JsonWriter.Write(input, output);
        }
    }

    public static Value Read(ReadOnlyMemory<byte> encoded) =>
        encoded.Span is [RawBytes, ..] ? new BytesValue(encoded[1..]) : JsonReader.Unopened(encoded);
}
