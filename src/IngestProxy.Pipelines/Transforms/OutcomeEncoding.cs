using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Transforms;

/// <summary>
/// A <see cref="TransformOutcome"/> as lines of bytes. The first holds the error as JSON, or is empty. Each write then
/// has a line with a tag and its path, and one with its value as JSON, which is empty for the unchanged input.
/// So the proxy finds each value without parsing it, and keeps it as a slice until a step looks inside.
/// </summary>
internal static class OutcomeEncoding
{
    private const byte SourceTag = (byte)'s';
    private const byte DocumentTag = (byte)'d';

    /// <summary>What a worker sends in place of an outcome if the cluster must run the step.</summary>
    public static ReadOnlySpan<byte> NotNative => "not native"u8;

    /// <returns>False if the outcome exceeds <paramref name="maxBytes"/>; the output is then incomplete.</returns>
    public static bool TryWrite(TransformOutcome outcome, Value input, OutputBuffer output, long maxBytes)
    {
        if (outcome.Failure is { } failure)
        {
            JsonWriter.Write(failure.ToError(), output);
        }

        output.Write("\n"u8);
        foreach (var (field, value, isInSource) in outcome.Writes)
        {
            output.Write([isInSource ? SourceTag : DocumentTag]);
            JsonStrings.Escape(field.Text, output);
            output.Write("\n"u8);
            if (value != input)
            {
                JsonWriter.Write(value, output);
            }

            output.Write("\n"u8);
            if (output.Length > maxBytes)
            {
                return false;
            }
        }

        return output.Length <= maxBytes;
    }

    /// <exception cref="NotNativeException">The cluster must do the step.</exception>
    public static TransformOutcome Read(ReadOnlyMemory<byte> lines, Value input)
    {
        if (lines.Span.SequenceEqual(NotNative))
        {
            throw new NotNativeException();
        }

        var error = TakeLine(ref lines);
        var failure = error.IsEmpty ? null : IngestException.FromCluster(JsonReader.ReadObject(error));
        return new TransformOutcome(ReadWrites(lines, input), failure);
    }

    private static IEnumerable<FieldWrite> ReadWrites(ReadOnlyMemory<byte> lines, Value input)
    {
        while (!lines.IsEmpty)
        {
            var head = TakeLine(ref lines);
            var json = TakeLine(ref lines);
            var isInSource = head.Span[0] == SourceTag;
            var path = new TextValue(head[1..]).Text;
            var field = isInSource ? FieldPath.WithoutPrefix(path) : new FieldPath(path);
            yield return new FieldWrite(field, json.IsEmpty ? input : JsonReader.Unopened(json), isInSource);
        }
    }

    private static ReadOnlyMemory<byte> TakeLine(ref ReadOnlyMemory<byte> lines)
    {
        var line = lines[..lines.Span.IndexOf((byte)'\n')];
        lines = lines[(line.Length + 1)..];
        return line;
    }
}
