namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>How much of what a page draws as text can be read.</summary>
/// <param name="Count">The characters that the page draws, without white space.</param>
/// <param name="WithoutMeaning">
/// Those of them that the file does not map to Unicode, or maps to a control, a character for private use or U+FFFD.
/// </param>
internal readonly record struct PageCharacters(int Count, int WithoutMeaning);
