using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>A word of a page, or several that have one place, as a line of right-to-left text has.</summary>
internal struct Word
{
    /// <summary>Its place in <see cref="LayoutPage.Text"/>.</summary>
    public int Start,
        Length;

    public float Left,
        Right,
        Baseline,
        Size;

    public int MarkedContent;

    public FontLook Look;

    /// <summary>One more than its index in <see cref="LayoutPage.Addresses"/>; 0 if it is no link.</summary>
    public ushort Link;

    public readonly int End => Start + Length;
}
