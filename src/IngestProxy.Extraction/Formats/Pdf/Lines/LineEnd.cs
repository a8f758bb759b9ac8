namespace IngestProxy.Extraction.Formats.Pdf.Lines;

/// <summary>How a line's last word goes on.</summary>
internal enum LineEnd
{
    /// <summary>It does not.</summary>
    Whole,

    /// <summary>It was hyphenated to fit, so the hyphen is no part of it.</summary>
    SplitWord,

    /// <summary>It is a compound, such as "well-known", that was broken at its own hyphen.</summary>
    SplitCompound,
}
