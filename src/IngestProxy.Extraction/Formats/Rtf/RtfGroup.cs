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

    /// <summary>What keeps this group's last word apart from the text after it. Not inherited.</summary>
    public char? Separator { get; set; }
}
