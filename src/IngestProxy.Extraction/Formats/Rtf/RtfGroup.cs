namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>The state that a group inherits, and that its closing brace restores.</summary>
internal record struct RtfGroup
{
    public RtfDestination Destination { get; set; }

    /// <summary>Null for the default font.</summary>
    public int? Font { get; set; }

    /// <summary>How many characters stand in for each <c>\u</c> in readers that do not know it.</summary>
    public int FallbackLength { get; set; }

    public bool IsInInfo { get; set; }

    public bool IsListItem { get; set; }

    /// <summary>Whether a tracked change deletes the text or moves it away.</summary>
    public bool IsRemoved { get; set; }

    /// <summary>Whether the paragraph is only the large first letter of the next.</summary>
    public bool IsDropCap { get; set; }

    public bool IsInEquation { get; set; }

    /// <summary>Whether the field's code has given its text, which its result would repeat.</summary>
    public bool SkipsFieldResult { get; set; }

    /// <summary>What keeps this group's last word apart from the text after it. Not inherited.</summary>
    public char? Separator { get; set; }
}
