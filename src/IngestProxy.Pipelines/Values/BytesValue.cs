namespace IngestProxy.Pipelines.Values;

/// <summary>Raw bytes, from CBOR or an upload. JSON shows them as base64.</summary>
internal sealed class BytesValue(ReadOnlyMemory<byte> bytes) : Value
{
    public ReadOnlyMemory<byte> Bytes { get; } = bytes;

    public override string JavaType => "[B";

    public override bool SameAs(Value? other) =>
        other switch
        {
            BytesValue bytes => Bytes.Span.SequenceEqual(bytes.Bytes.Span),
            TextValue text => text.Length == Base64Length && text.Text == Convert.ToBase64String(Bytes.Span),
            _ => false,
        };

    private long Base64Length => (Bytes.Length + 2L) / 3 * 4;
}
