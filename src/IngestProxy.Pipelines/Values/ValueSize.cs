namespace IngestProxy.Pipelines.Values;

/// <summary>Estimates the bytes that a value takes, in memory or written out. It opens and decodes nothing.</summary>
internal static class ValueSize
{
    private const int BytesPerValue = 16;

    public static long Of(Value value) =>
        BytesPerValue
        + value switch
        {
            TextValue { Json: { } json } => json.Length,
            TextValue text => (long)text.Length * sizeof(char),
            BytesValue bytes => bytes.Bytes.Length,
            NumberValue number => number.Json.Length,
            MapValue { UnopenedJson: { } json } => json.Length,
            ListValue { UnopenedJson: { } json } => json.Length,
            MapValue map => map.Sum(member => member.Key.Length + Of(member.Value)),
            ListValue list => list.Sum(Of),
            _ => 0,
        };
}
