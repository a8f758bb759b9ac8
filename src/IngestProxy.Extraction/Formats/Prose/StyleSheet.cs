namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>A document's paragraph styles, each with what it inherits from those that it is based on.</summary>
internal sealed class StyleSheet
{
    // Word allows 4,093 styles, and OpenDocument adds one for each paragraph that is formatted by hand.
    private const int MostStyles = 1 << 16;

    // This also ends a chain that leads back to its start.
    private const int MostBaseStyles = 16;

    private readonly Dictionary<string, (ParagraphStyle Own, string? BasedOn)> _stated = [];
    private readonly Dictionary<string, ParagraphStyle> _resolved = [];

    public void Add(string id, ReadOnlySpan<char> name, string? basedOn, ParagraphStyle own)
    {
        if (_stated.Count >= MostStyles)
        {
            return;
        }

        // A title stays one though its outline level says body text, and an outline level makes any style a heading.
        var meaning = StyleNames.Meaning(name);
        _stated[id] = (meaning.HeadingLevel > ParagraphStyle.BodyText ? meaning.Over(own) : own.Over(meaning), basedOn);
    }

    /// <summary>For a style that the document does not define, its id is taken for its name.</summary>
    public ParagraphStyle Find(string? id)
    {
        if (id is null)
        {
            return default;
        }

        if (_resolved.TryGetValue(id, out var style))
        {
            return style;
        }

        if (!_stated.ContainsKey(id))
        {
            return StyleNames.Meaning(id);
        }

        var next = id;
        for (var step = 0; step < MostBaseStyles && next is not null; step++)
        {
            if (!_stated.TryGetValue(next, out var stated))
            {
                break;
            }

            style = style.Over(stated.Own);
            next = stated.BasedOn;
        }

        return _resolved[id] = style;
    }
}
