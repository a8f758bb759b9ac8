using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>
/// Takes one branch of <c>mc:AlternateContent</c> (ECMA-376 Part 3), since all say the same: the first that gives any
/// text.
/// </summary>
internal struct AlternateContent
{
    private long _writtenBefore;

    /// <summary>Call for any element that the caller does not read itself.</summary>
    /// <param name="xml">On that element.</param>
    /// <param name="written">How much text the caller has written so far.</param>
    public void Choose(PartReader xml, long written)
    {
        if (xml.Name == "AlternateContent")
        {
            _writtenBefore = written;
        }
        else if (xml.Name is "Choice" or "Fallback" && written > _writtenBefore)
        {
            xml.Skip();
        }
    }
}
