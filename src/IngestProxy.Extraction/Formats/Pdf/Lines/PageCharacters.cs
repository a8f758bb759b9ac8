namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>How much of what a page draws as text can be read.</summary>
/// <param name="Count">The characters that the page draws, without white space.</param>
/// <param name="WithoutMeaning">
/// Those of them that the file does not map to Unicode, or maps to a control, a character for private use or U+FFFD.
/// </param>
internal readonly record struct PageCharacters(int Count, int WithoutMeaning)
{
    /// <summary>A formula's symbols often lack a meaning too, but they are few among the words.</summary>
    public bool IsGarbage => WithoutMeaning * 3 > Count;
}
