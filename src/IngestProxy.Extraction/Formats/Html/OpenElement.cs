namespace IngestProxy.Extraction.Formats.Html;

/// <summary>An element whose end has not come yet.</summary>
/// <param name="NameHash">The hash of its name, by which its end tag finds it.</param>
/// <param name="Kind">What it is.</param>
internal record struct OpenElement(int NameHash, HtmlElement Kind)
{
    /// <summary>Whether its start has been reported, so that its end must be.</summary>
    public bool IsReported { get; set; }

    /// <summary>Whether it has started a stretch that only the plain text gets.</summary>
    public bool IsLeftOut { get; set; }

    /// <summary>Whether its text is the mark of a note or the label of an item, and is reported at its end.</summary>
    public bool IsNoteMark { get; set; }

    public bool IsMarkInNote { get; set; }

    public bool IsItemLabel { get; set; }

    /// <summary>The length of the plain text at its start.</summary>
    public int Start { get; set; }
}
