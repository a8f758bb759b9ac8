using IngestProxy.Extraction.Formats.Pdf.Objects;

namespace IngestProxy.Extraction.Formats.Pdf.Tags;

/// <summary>An element of a file's structure tree, with the elements around it that matter.</summary>
internal sealed class Tag
{
    public Tag(PdfDictionary element, TagKind kind, Tag? parent, int index)
    {
        Element = element;
        Kind = kind;
        Parent = parent;
        Index = index;
        Depth = parent is null ? 0 : parent.Depth + 1;
        ListDepth = (parent?.ListDepth ?? -1) + (kind is TagKind.List ? 1 : 0);
        Cell = kind is TagKind.Cell ? this : parent?.Cell;
        Figure = kind is TagKind.Figure ? this : parent?.Figure;
        IsInNote = kind is TagKind.Note || parent is { IsInNote: true };

        // The label of an item and the paragraph in its body are one block.
        var outer = parent?.Block?.Kind;
        var isBlock =
            kind is TagKind.Heading or TagKind.Item or TagKind.Cell or TagKind.Note
            || (kind is TagKind.Paragraph && outer is not (TagKind.Item or TagKind.Heading or TagKind.Code))
            || (kind is TagKind.Code && outer is not TagKind.Paragraph);
        Block = isBlock ? this : parent?.Block;
    }

    public PdfDictionary Element { get; }

    public TagKind Kind { get; }

    public Tag? Parent { get; }

    /// <summary>Its place among its parent's children.</summary>
    public int Index { get; }

    public int Depth { get; }

    /// <summary>For a heading: from 1, or 0 if its type does not say.</summary>
    public int Level { get; init; }

    /// <summary>0 within the outermost list, and -1 outside any.</summary>
    public int ListDepth { get; }

    /// <summary>The innermost paragraph, heading, item or cell that it is or lies in.</summary>
    public Tag? Block { get; }

    public Tag? Cell { get; }

    public Tag? Figure { get; }

    public bool IsInNote { get; }

    /// <summary>The nearest element of a kind that it lies in.</summary>
    public Tag? Outer(TagKind kind)
    {
        var outer = Parent;
        while (outer is not null && outer.Kind != kind)
        {
            outer = outer.Parent;
        }

        return outer;
    }

    /// <summary>Compares by the order of the tree. An element is level with those that it holds.</summary>
    public static int Compare(Tag one, Tag other)
    {
        while (one.Depth > other.Depth)
        {
            one = one.Parent!;
        }

        while (other.Depth > one.Depth)
        {
            other = other.Parent!;
        }

        while (one.Parent != other.Parent)
        {
            one = one.Parent!;
            other = other.Parent!;
        }

        return one.Index.CompareTo(other.Index);
    }
}
