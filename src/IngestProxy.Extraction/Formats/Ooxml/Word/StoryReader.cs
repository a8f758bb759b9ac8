using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// Writes a run of paragraphs and tables: the body, a header, a note or a text box. Word 2003's XML has nearly the same
/// elements, but keeps its notes, comments and headers in the body.
/// </summary>
/// <param name="document">What the story refers to.</param>
/// <param name="xml">The story's part.</param>
/// <param name="kind">Which story it is.</param>
internal sealed class StoryReader(WordDocument document, PartReader xml, StoryKind kind)
{
    private readonly OpenField _field = new();
    private int _inlineNotes;

    private bool IsBody => kind is StoryKind.Body;

    /// <summary>The section that the body ends with, once its end has been read.</summary>
    public Section? LastSection { get; private set; }

    /// <summary>Whether any run had text.</summary>
    public bool HasText { get; private set; }

    /// <summary>Writes the blocks in the current element. Content controls and other wrappers are looked through.</summary>
    public void WriteBlocks(TextSink text)
    {
        var alternatives = default(AlternateContent);
        var tail = new ParagraphTail(document);
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope);)
        {
            if (tail.IsDropCap && xml.Name is "tbl" or "tc" or "sectPr" or "altChunk") tail.MoveTo(text);
            switch (xml.Name)
            {
                case "p":
                    tail.IsDropCap = false;
                    WriteRuns(text, tail);
                    if (!tail.IsDropCap) tail.MoveTo(text);
                    break;
                case "tbl" or "tr":
                    WriteBlocks(text);
                    text.EndBlock();
                    break;
                case "tc":
                    text.Append('\t');
                    break;
                case "sectPr" when IsBody:
                    LastSection = ReadSection(text);
                    break;
                case "altChunk" when IsBody && text == document.Reading.Text:
                    document.Reading.WriteEmbeddedFile(document.Links[xml.RelationshipId]);
                    text.EndBlock();
                    break;
                default:
                    alternatives.Choose(xml, text.Length);
                    break;
            }
        }

        if (tail.IsDropCap) tail.MoveTo(text);
    }

    private void WriteRuns(TextSink text, ParagraphTail tail)
    {
        var alternatives = default(AlternateContent);
        SymbolFont? font = null;
        var endOfEquation = -1;
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope);)
        {
            switch (xml.Name)
            {
                case "r":
                    font = null;
                    break;
                case "t" or "delText":
                    if (font is null) xml.CopyValue(text);
                    else text.Append(font.Map(xml.ReadValue()));
                    HasText = true;
                    break;
                case "rPr":
                    font = document.Fonts.Read(xml);
                    break;
                case "pPr":
                    ReadProperties(text, tail);
                    break;
                case "oMath":
                    if (text.Length == endOfEquation) text.Append(' ');
                    WriteRuns(text, tail);
                    endOfEquation = text.Length;
                    break;
                default:
                    if (TryWriteField(text, tail) || TryWriteNote(text, tail) || TryWriteInset(text, tail)) break;
                    RunSymbols.Write(xml, text);
                    alternatives.Choose(xml, text.Length + tail.BoxesLength);
                    break;
            }
        }
    }

    private bool TryWriteField(TextSink text, ParagraphTail tail)
    {
        switch (xml.Name)
        {
            case "fldChar" when xml.Peek("fldCharType") is "begin":
                _field.Start(text);
                return true;
            case "fldChar" when xml.Peek("fldCharType") is "end":
                _field.End(text, tail);
                return true;
            case "instrText":
                _field.AddCode(xml.ReadValue());
                return true;
            case "fldSimple":
                _field.Start(text);
                _field.AddCode(xml.Peek("instr"));
                WriteRuns(text, tail);
                _field.End(text, tail);
                return true;
            default:
                return false;
        }
    }

    private bool TryWriteNote(TextSink text, ParagraphTail tail)
    {
        switch (xml.Name)
        {
            case "footnoteReference" or "endnoteReference" when IsBody && xml.Number("id") is { } id:
                var isFootnote = xml.Name == "footnoteReference";
                tail.AddNote(isFootnote, id, (isFootnote ? document.Footnotes : document.Endnotes).Take(id), text);
                return true;
            case "commentRangeStart" or "commentReference" when IsBody && xml.Number("id") is { } id:
                tail.AddComment(document.Comments.Take(id));
                return true;
            case "footnote" or "endnote":
                tail.AddNote(xml.Name == "footnote", ++_inlineNotes, ReadInlineNote(), text);
                return true;
            case "annotation" when xml.Peek("type") is "Word.Comment":
                tail.AddComment(ReadInlineNote());
                return true;
            default:
                return false;
        }
    }

    // What stands in a paragraph, and is not simply its next words.
    private bool TryWriteInset(TextSink text, ParagraphTail tail)
    {
        switch (xml.Name)
        {
            case "del" or "moveFrom":
            case "annotation" when xml.Peek("type") is "Word.Deletion":
                WriteRemovedRuns(tail);
                return true;
            case "ruby":
                WriteRuby(text, tail);
                return true;
            case "txbxContent":
                WriteBlocks(tail.Boxes);
                return true;
            case "p": // Of a DrawingML shape.
                var own = new ParagraphTail(document);
                WriteRuns(tail.Boxes, own);
                own.MoveTo(tail.Boxes);
                return true;
            case "textpath" when xml["string"] is { } wordArt:
                tail.Boxes.AppendBlock(wordArt);
                return true;
            case var name when Equations.HasArguments(name):
                WriteEquation(text, tail);
                return true;
            default:
                return false;
        }
    }

    private void ReadProperties(TextSink text, ParagraphTail tail)
    {
        int? list = null, level = null;
        for (var properties = xml.Enter(); xml.NextDescendant(properties);)
        {
            if (xml.Name == "numId") list = xml.Number("val");
            else if (xml.Name == "ilvl") level = xml.Number("val");
            else if (xml.Name is "pPrChange" or "rPr" or "annotation") xml.Skip();
            else if (xml.Name == "sectPr" && IsBody) tail.Section = ReadSection(tail.Boxes);
            else if (xml.Name == "framePr") tail.IsDropCap = (xml["dropCap"] ?? xml["drop-cap"]) is "drop" or "margin";
            else if (xml.Name == "t" && xml["val"] is { } labelOfWord2003) text.Append($"{labelOfWord2003} ");
        }

        if (tail.Section is { } section) document.WriteParts(section.Headers, text);
        if (list > 0 && kind is not StoryKind.Note) document.Numbering.WriteNext(list.Value, level ?? 0, text);
    }

    private Section ReadSection(TextSink forInlineHeaders) =>
        Section.Read(xml, document.Links, () => WriteBlocks(forInlineHeaders));

    private NoteList.Note ReadInlineNote()
    {
        var note = new NoteList.Note(xml["author"], document.Reading.NewAside());
        WriteBlocks(note.Blocks);
        return note;
    }

    private void WriteEquation(TextSink text, ParagraphTail tail) =>
        Equations.Write(xml, text, () => WriteRuns(text, tail));

    // Tika finds removed text too, but in its old place, where it runs into the word that replaced it.
    private void WriteRemovedRuns(ParagraphTail tail)
    {
        var removed = tail.Removed;
        var before = removed.Length;
        WriteRuns(removed, tail);
        if (removed.Length > before) removed.Append(' ');
    }

    // 17.3.3.25. A word may have a reading for each of its characters, so the readings follow the paragraph.
    private void WriteRuby(TextSink text, ParagraphTail tail)
    {
        for (var ruby = xml.Enter(); xml.NextChild(ruby);)
        {
            if (xml.Name == "rt") WriteRuns(tail.Readings.At(text.Length), tail);
            else if (xml.Name == "rubyBase") WriteRuns(text, tail);
        }
    }
}
