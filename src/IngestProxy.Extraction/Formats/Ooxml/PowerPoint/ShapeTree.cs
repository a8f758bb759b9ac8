using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>Writes the shapes of a slide, a notes page, a layout or a master (19.3.1.45), groups included.</summary>
/// <param name="xml">At the start of the part.</param>
/// <param name="text">Where to write.</param>
internal sealed class ShapeTree(PartReader xml, TextSink text)
{
    private bool _hasTitle;

    /// <summary>Whether to leave out placeholders, which hold only prompts such as "Click to edit".</summary>
    public bool IsMaster { get; init; }

    /// <summary>Those of the part. Null if its structure is not wanted.</summary>
    public Relationships? Links { get; init; }

    /// <summary>Finds the bullet that a placeholder inherits for a level.</summary>
    public Func<Placeholder, int, Bullet?>? InheritedBullet { get; init; }

    public void Write()
    {
        string? name = null;
        while (xml.NextDescendant(PartReader.Document) && xml.Name != "spTree")
        {
            if (xml.Name == "cSld" && Links is not null)
            {
                name = xml["name"];
            }
        }

        if (xml.Name == "spTree")
        {
            WriteShapes();
        }

        if (!_hasTitle && name is not null)
        {
            text.MarkTitle(name);
        }
    }

    private void WriteShapes()
    {
        var alternatives = default(AlternateContent);
        for (var tree = xml.Enter(); !text.IsFull && xml.NextDescendant(tree); )
        {
            switch (xml.Name)
            {
                case "sp":
                    WriteShape();
                    break;
                case "tbl":
                    DrawingText.WriteTable(xml, text, NewParagraphs());
                    break;
                case "oleObj":
                case "pic" when !IsMaster:
                    if (xml.Name == "pic" && Links is not null)
                    {
                        DrawingText.MarkPicture(xml, text);
                    }
                    else
                    {
                        xml.Skip();
                    }

                    text.EndBlock();
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }
    }

    private void WriteShape()
    {
        var paragraphs = NewParagraphs();
        var start = text.Length;
        var isPrompt = false;
        Placeholder? placeholder = null;
        for (var shape = xml.Enter(); !text.IsFull && xml.NextDescendant(shape); )
        {
            isPrompt |= IsMaster && xml.Name == "ph";
            if (xml.Name == "p" && !isPrompt)
            {
                DrawingText.WriteParagraph(xml, text, paragraphs);
                text.EndBlock();
            }
            else if (paragraphs is not null)
            {
                if (xml.Name == "ph")
                {
                    placeholder ??= Start(Placeholder.Read(xml), paragraphs);
                }
                else if (xml.Name == "lstStyle")
                {
                    paragraphs.Levels = Bullet.ReadLevels(xml);
                }
            }
        }

        if (placeholder is { IsInMargin: true })
        {
            text.MarkPlainOnlyEnd();
        }

        if (placeholder is not { IsTitle: true })
        {
            return;
        }

        text.MarkTitleEnd();
        _hasTitle |= !text.IsBlankFrom(start);
    }

    private Placeholder Start(Placeholder placeholder, ShapeParagraphs paragraphs)
    {
        if (placeholder.IsInMargin)
        {
            text.MarkPlainOnlyStart();
        }
        else if (placeholder.IsTitle)
        {
            text.MarkTitleStart();
        }
        else if (placeholder.IsBody)
        {
            paragraphs.Inherited = level => InheritedBullet?.Invoke(placeholder, level);
        }

        return placeholder;
    }

    private ShapeParagraphs? NewParagraphs() => Links is null ? null : new ShapeParagraphs(text, Links);
}
