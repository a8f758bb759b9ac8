using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>
/// A transform's input on its way to a worker: JSON, or a byte that starts no JSON and then a file's bytes.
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
