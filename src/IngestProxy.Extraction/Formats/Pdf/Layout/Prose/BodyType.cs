using IngestProxy.Extraction.Formats.Pdf.Layout.Model;
using IngestProxy.Extraction.Formats.Pdf.Lines;

namespace IngestProxy.Extraction.Formats.Pdf.Layout.Prose;

/// <summary>The size and the look that most of a file's text has. Headings, notes and code differ from it.</summary>
internal readonly record struct BodyType(float Size, FontLook Look)
{
    public bool IsBold => (Look & FontLook.Bold) != 0;

    /// <summary>Whether a row is in a monospace font, and the body is not.</summary>
    public bool IsCode(Row row) => (row.Look & row.First.Look & ~Look & FontLook.Monospace) != 0;
}
