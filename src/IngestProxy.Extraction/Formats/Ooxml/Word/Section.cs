using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// The parts that hold a section's headers and footers: of its first page, its even pages and the rest (17.10).
/// </summary>
internal sealed record Section(IEnumerable<string?> Headers, IEnumerable<string?> Footers)
{
    /// <summary>How it starts (17.6.22).</summary>
    public PageBreakKind Start { get; init; }

    /// <summary>For a body that was not read to its end.</summary>
    public static Section OfAll(Relationships links) => new(links.PartsOf("header"), links.PartsOf("footer"));

    /// <summary>Reads the current <c>w:sectPr</c>.</summary>
    /// <param name="xml">On that element.</param>
    /// <param name="links">Those of the body.</param>
    /// <param name="writeInline">Writes the current header or footer of Word 2003, which keeps them in the
    /// section.</param>
    public static Section Read(PartReader xml, Relationships links, Action writeInline)
    {
        string?[] headers = new string?[3],
            footers = new string?[3];
        var start = PageBreakKind.Forced;
        for (var section = xml.Enter(); xml.NextChild(section); )
        {
            if (xml.Name == "type")
            {
                start = StartOf(xml.Peek("val"));
            }

            if (xml.Name is "hdr" or "ftr")
            {
                writeInline();
                continue;
            }

            if (xml.Name is not ("headerReference" or "footerReference"))
            {
                continue;
            }

            var page = xml.Peek("type") switch
            {
                "first" => 0,
                "even" => 1,
                _ => 2,
            };
            (xml.Name == "headerReference" ? headers : footers)[page] = links.Part(xml.RelationshipId);
        }

        return new Section(headers, footers) { Start = start };
    }

    private static PageBreakKind StartOf(ReadOnlySpan<char> type) =>
        type switch
        {
            "continuous" or "nextColumn" or "next-column" => PageBreakKind.None,
            "oddPage" or "odd-page" => PageBreakKind.ToOddPage,
            "evenPage" or "even-page" => PageBreakKind.ToEvenPage,
            _ => PageBreakKind.Forced,
        };
}
