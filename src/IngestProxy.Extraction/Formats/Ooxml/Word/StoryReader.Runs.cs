using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

// What stands in a paragraph.
internal sealed partial class StoryReader
{
    private readonly OpenField _field = new();
    private int _inlineNotes;

    private void WriteRuns(TextSink text, ParagraphTail tail)
    {
        var alternatives = default(AlternateContent);
        SymbolFont? font = null;
        var endOfEquation = -1;
        for (var scope = xml.Enter(); !text.IsFull && xml.NextDescendant(scope); )
        {
            switch (xml.Name)
            {
                case "r":
                    font = null;
                    break;
                case "t" or "delText":
                    if (font is null)
                    {
                        xml.CopyValue(text);
                    }
                    else
                    {
                        text.Append(font.Map(xml.ReadValue()));
                    }

                    HasText = true;
                    Pages?.NoteText();
                    break;
                case "rPr":
                    font = document.Fonts.Read(xml);
                    break;
                case "pPr":
                    ReadProperties(text, tail);
                    break;
                case "hyperlink" or "hlink":
                    _structure?.StartLink(text);
                    WriteRuns(text, tail);
                    text.MarkLinkEnd();
                    break;
                case "oMath":
                    if (text.Length == endOfEquation)
                    {
                        text.Append(' ');
                    }

                    WriteRuns(text, tail);
                    endOfEquation = text.Length;
                    break;
                default:
                    if (TryWriteField(text, tail) || TryWriteNote(text, tail) || TryWriteInset(text, tail))
                    {
                        break;
                    }

                    _structure?.ReadInRun(text);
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
            case "fldChar" when text.WantsStructure:
                _field.StartResult(text);
                return true;
            case "instrText":
                _field.AddCode(xml.ReadValue());
                return true;
            case "fldSimple":
                _field.Start(text);
                _field.AddCode(xml.Peek("instr"));
                _field.StartResult(text);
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
                var place = new NoteReference(
                    xml.Name == "footnoteReference",
                    id,
                    xml.Flag("customMarkFollows") is true
                );
                tail.AddNote(place, (place.IsFootnote ? document.Footnotes : document.Endnotes).Take(id), text);
                return true;
            case "commentRangeStart" or "commentReference" when IsBody && xml.Number("id") is { } id:
                tail.AddComment(document.Comments.Take(id));
                return true;
            case "footnote" or "endnote":
                var inline = new NoteReference(xml.Name == "footnote", ++_inlineNotes, xml.Flag("suppressRef") is true);
                tail.AddNote(inline, ReadInlineNote(), text);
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
                WriteBlocksApart(tail.StartAnchored(tail.Boxes));
                tail.EndAnchored(tail.Boxes);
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

    private NoteList.Note ReadInlineNote()
    {
        var note = new NoteList.Note(xml["author"], document.Reading.NewAside());
        WriteBlocksApart(note.Blocks);
        return note;
    }

    private void WriteEquation(TextSink text, ParagraphTail tail) =>
        Equations.Write(xml, text, () => WriteRuns(text, tail));

    // Tika finds removed text too, but in its old place, where it runs into the word that replaced it.
    private void WriteRemovedRuns(ParagraphTail tail)
    {
        var removed = tail.Removed;
        var before = removed.Length;
        var wasInRemoval = tail.IsInRemoval;
        tail.IsInRemoval = true;
        WriteRuns(removed, tail);
        tail.IsInRemoval = wasInRemoval;
        if (removed.Length > before)
        {
            removed.Append(' ');
        }
    }

    // 17.3.3.25. A word may have a reading for each of its characters, so the readings follow the paragraph.
    private void WriteRuby(TextSink text, ParagraphTail tail)
    {
        for (var ruby = xml.Enter(); xml.NextChild(ruby); )
        {
            if (xml.Name == "rt")
            {
                WriteRuns(tail.Readings.At(text.Length), tail);
            }
            else if (xml.Name == "rubyBase")
            {
                WriteRuns(text, tail);
            }
        }
    }
}
