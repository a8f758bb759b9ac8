namespace IngestProxy.Extraction.Structure.Building;

/// <summary>
/// Writes the characters that show a check box as <c>[ ]</c> and <c>[x]</c>, as the check boxes of every format are
/// written.
/// </summary>
internal static class CheckBoxSigns
{
    private const char Empty = '☐';
    private const char Ticked = '☑';
    private const char Crossed = '☒';

    public static ReadOnlySpan<char> Spell(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange(Empty, Crossed)
            ? text.ToString()
                .Replace(Ticked, Crossed)
                .Replace($"{Empty}", " [ ] ", StringComparison.Ordinal)
                .Replace($"{Crossed}", " [x] ", StringComparison.Ordinal)
            : text;
}
