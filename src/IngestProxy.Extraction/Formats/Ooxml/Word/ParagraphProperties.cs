using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>What a <c>w:pPr</c> says of its paragraph's style and list.</summary>
internal struct ParagraphProperties
{
    private ParagraphStyle _own;

    public readonly ParagraphStyle Own => _own;

    public string? StyleId { get; private set; }

    /// <summary>Word 2003 stores the label of an item as it is drawn.</summary>
    public string? DrawnLabel { get; private set; }

    /// <summary>Whether a tracked change removes the paragraph's mark, so that its list does not count it.</summary>
    public bool IsRemoved { get; private set; }

    /// <summary>Takes the current element, which is in the properties.</summary>
    public void Read(PartReader xml, bool wantsStyle)
    {
        switch (xml.Name)
        {
            case "pStyle" when wantsStyle:
                StyleId = xml["val"];
                break;
            case "t":
                DrawnLabel = xml["val"];
                break;
            case "rPr" when wantsStyle:
                for (var mark = xml.Enter(); xml.NextChild(mark); )
                {
                    IsRemoved |= xml.Name is "del" or "moveFrom";
                }

                break;
            case "pPrChange" or "rPr" or "annotation":
                xml.Skip();
                break;
            default:
                WordStyles.ReadProperty(xml, ref _own);
                break;
        }
    }
}
