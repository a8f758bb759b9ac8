namespace IngestProxy.Pipelines.Values;

/// <summary>
/// Compares, searches and trims strings without a decoded copy, which for a file's base64 would be huge.
/// </summary>
internal static class TextOperations
{
    /// <summary>
    /// The longest part that <see cref="Contains"/> looks for, since the time of a search grows with both lengths.
    /// </summary>
    public const int LongestPart = 256;

    private const int ShortEscapeLength = 2;
    private const int UnicodeEscapeLength = 6;

    public static bool StartsWith(TextValue text, TextValue part) => HasAt(text, 0, part);

    public static bool EndsWith(TextValue text, TextValue part) =>
        text.Length >= part.Length && HasAt(text, text.Length - part.Length, part);

    /// <param name="text">The text to search, of any length.</param>
    /// <param name="part">The text to find, of at most <see cref="LongestPart"/> characters.</param>
    public static bool Contains(TextValue text, string part)
    {
        if (text.Json is not { Length: > TextCursor.BlockLength })
        {
            return text.Text.Contains(part, StringComparison.Ordinal);
        }

        // Each block is searched together with the end of the one before it.
        var cursor = new TextCursor(text, stackalloc char[TextCursor.BlockLength]);
        Span<char> window = stackalloc char[LongestPart + TextCursor.BlockLength];
        var kept = 0;
        while (cursor.Peek() is { IsEmpty: false } block)
        {
            block.CopyTo(window[kept..]);
            var filled = window[..(kept + block.Length)];
            if (filled.IndexOf(part) >= 0)
            {
                return true;
            }

            kept = Math.Min(filled.Length, part.Length);
            filled[^kept..].CopyTo(window);
            cursor.Skip(block.Length);
        }

        return false;
    }

    /// <summary>
    /// Trims as <see cref="JavaText.Trim"/> does. A slice of a request stays a slice, and is not copied.
    /// </summary>
    public static TextValue Trim(TextValue text)
    {
        if (text.Json is not { } json)
        {
            return new TextValue(JavaText.Trim(text.Text));
        }

        var rest = json.Span;
        for (var length = BlankAtStart(rest); length > 0; length = BlankAtStart(rest))
        {
            rest = rest[length..];
        }

        var start = json.Length - rest.Length;
        for (var length = BlankAtEnd(rest); length > 0; length = BlankAtEnd(rest))
        {
            rest = rest[..^length];
        }

        return new TextValue(json.Slice(start, rest.Length));
    }

    private static bool HasAt(TextValue text, int position, TextValue part)
    {
        var whole = new TextCursor(text, stackalloc char[TextCursor.BlockLength]);
        var wanted = new TextCursor(part, stackalloc char[TextCursor.BlockLength]);
        whole.Skip(position);
        while (wanted.Peek() is { IsEmpty: false } expected)
        {
            var found = whole.Peek();
            var count = Math.Min(found.Length, expected.Length);
            if (count == 0 || !found[..count].SequenceEqual(expected[..count]))
            {
                return false;
            }

            whole.Skip(count);
            wanted.Skip(count);
        }

        return true;
    }

    /// <returns>How many bytes spell the first character, if trimming removes it. Otherwise zero.</returns>
    private static int BlankAtStart(ReadOnlySpan<byte> json) =>
        json switch
        {
            [<= (byte)' ', ..] => 1,
            [(byte)'\\', ..] when JsonStrings.ReadEscape(json) is (<= ' ', var length) => length,
            _ => 0,
        };

    private static int BlankAtEnd(ReadOnlySpan<byte> json)
    {
        if (json is [.., <= (byte)' '])
        {
            return 1;
        }

        foreach (var length in (ReadOnlySpan<int>)[ShortEscapeLength, UnicodeEscapeLength])
        {
            if (json.Length < length || json[^length] != '\\')
            {
                continue;
            }

            // After an odd number of backslashes, this one is itself escaped.
            var before = json[..^length];
            var startsEscape = (before.Length - before.TrimEnd((byte)'\\').Length) % 2 == 0;
            if (startsEscape && BlankAtStart(json[^length..]) == length)
            {
                return length;
            }
        }

        return 0;
    }
}
