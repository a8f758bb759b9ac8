namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// What the names of the word processors' own styles say, since not every writer gives them an outline level.
/// </summary>
internal static class StyleNames
{
    private const int LongestName = 64;

    public static ParagraphStyle Meaning(ReadOnlySpan<char> name)
    {
        // Word appends a style's aliases after commas.
        if (name.IndexOf(',') is >= 0 and var comma)
        {
            name = name[..comma];
        }

        if (name.Length > LongestName)
        {
            return default;
        }

        Span<char> room = stackalloc char[LongestName];
        var length = 0;
        foreach (var character in name)
        {
            if (char.IsLetterOrDigit(character))
            {
                room[length++] = char.ToLowerInvariant(character);
            }
        }

        ReadOnlySpan<char> word = room[..length];
        return word is [.. var stem, >= '1' and <= '9' and var digit] ? Numbered(stem, digit - '0') : Unnumbered(word);
    }

    // csharpier-ignore
    private static ParagraphStyle Numbered(ReadOnlySpan<char> stem, int number) =>
        stem switch
        {
            "heading" or "überschrift" or "titre" or "título" or "titolo" or "kop" or "rubrik" or "overskrift"
                or "otsikko" or "nagłówek" or "nadpis" or "заголовок" or "标题" or "標題" or "見出し"
                or "제목" => new() { HeadingLevel = number },
            "listbullet" or "listnumber" => new() { ShownDepth = number - 1 },
            _ => default,
        };

    private static ParagraphStyle Unnumbered(ReadOnlySpan<char> name) =>
        name switch
        {
            "title" => new() { HeadingLevel = 1 },

            // These are often based on the title or on a heading.
            "subtitle" or "author" or "date" => new() { HeadingLevel = ParagraphStyle.BodyText },
            "htmlpreformatted"
            or "preformattedtext"
            or "preformatted"
            or "sourcecode"
            or "code"
            or "codeblock"
            or "macro"
            or "macrotext" => new() { IsPreformatted = true },
            _ => default,
        };
}
