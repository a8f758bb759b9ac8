using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>Writes a run of paragraphs and tables: the body, a header, a note or a text box.</summary>
/// <param name="document">What the story refers to.</param>
/// <param name="xml">The story's part.</param>
/// <param name="kind">Which story it is.</param>
internal sealed class StoryReader(WordDocument document, PartReader xml, StoryKind kind)
{
    private bool IsBody => kind is StoryKind.Body;

    /// <summary>The section that the body ends with, once its end has been read.</summary>
    public Section? LastSection { get; private set; }

    /// <summary>Whether any run had text.</summary>
    public bool HasText { get; private set; }

    /// <summary>Writes the blocks in the current element. Content controls and other wrappers are looked through.</summary>
    public void WriteBlocks(TextSink text)
    {
        var alternatives = default(AlternateContent);
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope);)
        {
            switch (xml.Name)
            {
                case "p":
                    WriteParagraph(text);
                    break;
                case "tbl" or "tr":
                    WriteBlocks(text);
                    text.EndBlock();
                    break;
                case "tc":
                    text.Append('\t');
                    break;
                case "sectPr" when IsBody:
                    LastSection = Section.Read(xml, document.Links);
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }
    }

    private void WriteParagraph(TextSink text)
    {
        var tail = new ParagraphTail(document);
        WriteRuns(text, ref tail);
        tail.WriteTo(text);
    }

    private void WriteRuns(TextSink text, ref ParagraphTail tail)
    {
        var alternatives = default(AlternateContent);
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope);)
        {
            switch (xml.Name)
            {
                case "t" or "delText":
                    xml.CopyValue(text);
                    HasText = true;
                    break;
                case "rPr":
                    xml.Skip();
                    break;
                case "pPr":
                    ReadProperties(text, ref tail);
                    break;
                case "del" or "moveFrom":
                    WriteRemovedRuns(ref tail);
                    break;
                case "ruby":
                    WriteRuby(text, ref tail);
                    break;
                case "txbxContent":
                    WriteBlocks(tail.Boxes);
                    break;
                case "p": // Of a DrawingML shape.
                    WriteParagraph(tail.Boxes);
                    break;
                case "textpath" when xml["string"] is { } wordArt:
                    tail.Boxes.AppendBlock(wordArt);
                    break;
                case "footnoteReference" or "endnoteReference" when IsBody && xml.Number("id") is { } id:
                    tail.AddNote(xml.Name == "footnoteReference", id, text);
                    break;
                case "commentRangeStart" or "commentReference" when IsBody && xml.Number("id") is { } id:
                    tail.AddComment(id);
                    break;
                default:
                    RunSymbols.Write(xml, text);
                    alternatives.Choose(xml, text.Length + tail.BoxesLength);
                    break;
            }
        }
    }

    private void ReadProperties(TextSink text, ref ParagraphTail tail)
    {
        int? list = null, level = null;
        for (var properties = xml.Enter(); xml.NextDescendant(properties);)
        {
            if (xml.Name == "numId") list = xml.Number("val");
            else if (xml.Name == "ilvl") level = xml.Number("val");
            else if (xml.Name is "pPrChange" or "rPr") xml.Skip();
            else if (xml.Name == "sectPr" && IsBody) tail.Section = Section.Read(xml, document.Links);
        }

        if (tail.Section is { } section) document.WriteParts(section.Headers, text);
        if (list > 0 && kind is not StoryKind.Note) document.Numbering.WriteNext(list.Value, level ?? 0, text);
    }

    // Tika finds removed text too, but in its old place, where it runs into the word that replaced it.
    private void WriteRemovedRuns(ref ParagraphTail tail)
    {
        var removed = tail.Removed;
        var before = removed.Length;
        WriteRuns(removed, ref tail);
        if (removed.Length > before) removed.Append(' ');
    }

    // 17.3.3.25: the phonetic guide precedes its base text in the file.
    private void WriteRuby(TextSink text, ref ParagraphTail tail)
    {
        var guide = document.Reading.NewAside();
        for (var ruby = xml.Enter(); xml.NextChild(ruby);)
        {
            if (xml.Name is "rt" or "rubyBase") WriteRuns(xml.Name == "rt" ? guide : text, ref tail);
        }

        if (guide.Length == 0) return;
        text.Append(" (");
        text.AppendAside(guide);
        text.Append(')');
    }
}
