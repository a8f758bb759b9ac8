namespace IngestProxy.Extraction.Structure.Building;

/// <summary>Spells the characters that show a check box as a check box is spelled in every format.</summary>
internal static class CheckBoxSigns
{
    private const char Empty = '☐',
        Ticked = '☑',
        Crossed = '☒';

    public static ReadOnlySpan<char> Spell(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange(Empty, Crossed)
            ? text.ToString()
                .Replace(Ticked, Crossed)
                .Replace($"{Empty}", " [ ] ", StringComparison.Ordinal)
                .Replace($"{Crossed}", " [x] ", StringComparison.Ordinal)
            : text;
}
