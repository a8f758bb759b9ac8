namespace IngestProxy.Extraction.Formats.Prose;

/// <summary>
/// Spells the marks that tie notes to their places: <c>[1]</c> for a footnote, <c>[i]</c> for an endnote.
/// </summary>
internal sealed class NoteMarks
{
    private int _footnotes,
        _endnotes;

    public static string Spell(ReadOnlySpan<char> number) => $"[{number}]";

    public string Next(bool isFootnote) =>
        Spell(isFootnote ? ListNumber.Format(++_footnotes, "decimal") : ListNumber.Format(++_endnotes, "lowerRoman"));
}
