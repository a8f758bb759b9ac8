using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>The role of a shape whose place and style its layout gives (19.3.1.36).</summary>
internal readonly record struct Placeholder(string Type, int Index)
{
    public bool IsTitle => Type is "title" or "ctrTitle";

    /// <summary>Whether it is a header, a footer, a date or the slide's number.</summary>
    public bool IsInMargin => Type is "hdr" or "ftr" or "dt" or "sldNum";

    public bool IsBody => Type is "body" or "obj";

    public static Placeholder Read(PartReader xml) => new(xml["type"] ?? "obj", xml.Number("idx") ?? 0);
}
