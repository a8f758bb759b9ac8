namespace IngestProxy.Pipelines.Values;

/// <summary>
/// A file that comes as an object, <c>{"_content": …, "_name": …}</c>. That is the form of the <c>attachment</c>
/// mapping type, and so also the one in which the client package writes a file that has a name.
/// </summary>
internal sealed record FileObject(Value Content, string? Name, int? MaxChars)
{
    /// <returns>Null unless the value is an object with a string or bytes in <c>_content</c>.</returns>
    public static FileObject? In(Value? value)
    {
        if (value is not MapValue members || members["_content"] is not { } content)
        {
            return null;
        }

        if (content is not (TextValue or BytesValue))
        {
            return null;
        }

        var given = (members["_indexed_chars"] as NumberValue)?.Int64;
        var limit = given is >= -1 and <= int.MaxValue ? (int?)given : null;
        return new FileObject(content, (members["_name"] as TextValue)?.AsText(), limit);
    }
}
