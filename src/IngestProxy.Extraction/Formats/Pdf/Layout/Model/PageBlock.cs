namespace IngestProxy.Extraction.Formats.Pdf.Layout.Model;

/// <summary>A part of a page that is read as a whole.</summary>
internal abstract class PageBlock
{
    public Box Box { get; set; }

    /// <summary>The <see cref="Phrase.Order"/> by which it is read where its place does not decide.</summary>
    public int Order { get; set; }

    /// <summary>Whether it goes on from the block before it, in another column or on another page.</summary>
    public bool ContinuesLast { get; set; }

    /// <summary>Whether it follows the body of its page.</summary>
    public virtual bool IsNote => false;
}

/// <summary>The alternative text of a picture, whose place is not known.</summary>
internal sealed class FigureBlock(string text) : PageBlock
{
    public string Text => text;
}
