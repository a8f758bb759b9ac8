namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>The place of a footnote or an endnote in the body (17.11.14).</summary>
/// <param name="IsFootnote">False for an endnote.</param>
/// <param name="Id">The note's.</param>
/// <param name="HasOwnMark">Whether a sign in the text marks it, in place of a number.</param>
internal readonly record struct NoteReference(bool IsFootnote, int Id, bool HasOwnMark);
