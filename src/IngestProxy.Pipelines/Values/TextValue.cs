namespace IngestProxy.Pipelines.Values;

/// <summary>
/// A JSON string. A string from a request is decoded only when its text is asked for, so a file's base64 never is.
/// </summary>
internal sealed class TextValue : Value
{
    // From this length on, a string is decoded only if the budget allows, and is compared without being decoded.
    private const int LongJson = 4096;

    private string? _text;
    private int? _length;

    public TextValue(string text) => _text = text;

    /// <param name="json">What stands between the quotes, escapes and all.</param>
    public TextValue(ReadOnlyMemory<byte> json) => Json = json;

    /// <summary>What stood between the quotes, if the string was read from JSON.</summary>
    public ReadOnlyMemory<byte>? Json { get; }

    public string Text => _text ??= Decode(Json!.Value.Span);

    /// <summary>The count of UTF-16 units, found without decoding.</summary>
    public int Length => _text?.Length ?? (_length ??= JsonStrings.CountChars(Json!.Value.Span));

    /// <summary>
    /// Whether the string has more than so many UTF-16 units. No unit takes less than a byte, so short JSON is not
    /// counted.
    /// </summary>
    public bool IsLongerThan(int units) => (Json?.Length ?? Length) > units && Length > units;

    public override string JavaType => "java.lang.String";

    // A file's base64 is not decoded just to find that it is not some short word.
    public override bool SameAs(Value? other)
    {
        if (other is not TextValue text)
        {
            return false;
        }

        var hasSameBytes = Json is { } ours && text.Json is { } theirs && ours.Span.SequenceEqual(theirs.Span);
        return hasSameBytes || (Length == text.Length && HasCharactersOf(text));
    }

    private static string Decode(ReadOnlySpan<byte> json)
    {
        if (json.Length > LongJson)
        {
            ValueLimit.Check((long)json.Length * sizeof(char));
        }

        return JsonStrings.Unescape(json);
    }

    private bool HasCharactersOf(TextValue ofSameLength) =>
        Length > LongJson ? TextOperations.StartsWith(this, ofSameLength) : Text == ofSameLength.Text;
}
