using IngestProxy.Extraction.Formats.Office;
using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Rtf;

/// <summary>Follows the parser through a file, and reports its structure. It adds nothing to the plain text.</summary>
internal sealed partial class RtfStructure(TextSink text, RtfFonts fonts, RecordedPages? pages)
{
    // Deeper groups share the state of the last one, and start nothing that would have to be ended.
    private const int DeepestGroup = 4096;

    private readonly StyleSheet _styles = new();
    private readonly NoteMarks _noteMarks = new();
    private readonly Stack<Group> _outer = [];
    private Group _group = new() { Story = new RtfStory(text, pages) };
    private int _deeperGroups;
    private bool _isEndnote;
    private string? _noteMark,
        _author,
        _lastDescription;

    private enum Content
    {
        Inherited,
        Link,
        Note,
        Inset,
        Comment,
        PlainOnly,
        Label,
        Author,
    }

    private RtfStory Story => _group.Story;

    public void OpenGroup()
    {
        if (_outer.Count == DeepestGroup)
        {
            _deeperGroups++;
        }
        else
        {
            _outer.Push(_group);
        }

        if (_deeperGroups == 0)
        {
            _group.Content = Content.Inherited;
        }
    }

    public void CloseGroup()
    {
        if (_deeperGroups > 0)
        {
            _deeperGroups--;
        }
        else if (_outer.TryPop(out var outer))
        {
            Close(outer);
        }
    }

    public void Finish()
    {
        while (_outer.TryPop(out var outer))
        {
            Close(outer);
        }

        Story.End();
    }

    /// <summary>Call before each piece of the text.</summary>
    public void StartText()
    {
        StartParagraph();
        Story.Pages?.NoteText();
    }

    /// <summary>Call after a control word that ends a line of the plain text.</summary>
    public void EndLine(ReadOnlySpan<char> word)
    {
        if (word is "page")
        {
            Story.Pages?.Add(PageBreakKind.Forced);
        }

        if (word is "softpage")
        {
            Story.Pages?.Add(PageBreakKind.Rendered);
        }

        if (word is "page" or "softpage" or "line" or "softline")
        {
            return;
        }

        var depth =
            word is "cell" ? 1
            : word is "nestcell" ? Math.Max(2, _group.TableDepth)
            : 0;
        if (!Story.IsInParagraph)
        {
            Story.StartParagraph(_group.Style, Math.Max(depth, _group.TableDepth));
        }

        Story.EndParagraph();
        if (depth > 0)
        {
            Story.EndCell(depth);
        }

        _lastDescription = null;
    }

    /// <summary>Call for a word that starts text of its own inside other text.</summary>
    public void StartStory(ReadOnlySpan<char> word, bool isRemoved)
    {
        if (_deeperGroups > 0 || _group.Content is not Content.Inherited)
        {
            return;
        }

        var content = isRemoved
            ? Content.PlainOnly
            : word switch
            {
                "footnote" => Content.Note,
                "annotation" => Content.Comment,
                "shptxt" or "dptxbxtext" => Content.Inset,
                "atnauthor" => Content.Author,
                "pntext" => Content.Label,
                _ => Content.PlainOnly,
            };
        if (content is Content.Note)
        {
            text.MarkNoteStart();
        }
        else if (content is Content.Inset)
        {
            text.MarkInsetStart();
        }
        else if (content is Content.Comment)
        {
            text.MarkCommentStart(_author);
        }
        else
        {
            text.MarkPlainOnlyStart();
        }

        if (content is Content.Note)
        {
            _noteMark = null;
            _isEndnote = false;
        }

        var story = new RtfStory(text, pages: null);
        _group = new Group(story, default, 0, IsInNote: content is Content.Note)
        {
            Content = content,
            Start = text.Length,
        };
    }

    /// <summary>Call at the end of a field's code, within the group of the field.</summary>
    public void StartResult(string code)
    {
        var canEnd = _deeperGroups == 0 && _group.Content is Content.Inherited;
        if (!canEnd || FieldCodes.AddressOf(code) is not { } address)
        {
            return;
        }

        text.MarkLinkStart(address);
        _group.Content = Content.Link;
    }

    /// <summary>Looks at a group that the parser passes over.</summary>
    public void ReadSkipped(ReadOnlySpan<char> word, ReadOnlySpan<byte> content)
    {
        if (!text.WantsStructure)
        {
            return;
        }

        switch (word)
        {
            case "stylesheet":
                RtfFragment.ReadStyles(content, fonts, _styles);
                break;
            case "listtext":
                Story.Label = RtfFragment.TextOf(content, fonts);
                break;
            case "nesttableprops":
                Story.EndNestedRow();
                break;
            case "formfield":
                StartParagraph();
                RtfFragment.MarkFormField(content, fonts, text);
                break;

            // A shape is followed by the same picture for older readers.
            case "shppict"
            or "pict"
            or "sp" when RtfFragment.DescriptionIn(content, fonts) is { } description:
                StartParagraph();
                if (description != _lastDescription)
                {
                    AlternativeText.Mark(text, _lastDescription = description);
                }

                break;
        }
    }

    private void StartParagraph()
    {
        if (!Story.IsInParagraph)
        {
            Story.StartParagraph(_group.Style, _group.TableDepth);
        }
    }

    private void Close(Group outer)
    {
        var content = _group.Content;
        var start = _group.Start;
        _group = outer;
        if (content is Content.Link)
        {
            text.MarkLinkEnd();
        }
        else if (content is Content.Inset)
        {
            text.MarkInsetEnd();
        }
        else if (content is Content.Comment)
        {
            text.MarkCommentEnd();
        }
        else if (content is Content.Note)
        {
            text.MarkNoteEnd();
        }
        else if (content is not Content.Inherited)
        {
            text.MarkPlainOnlyEnd();
        }

        const int LongestName = 256;
        var isName = content is Content.Label or Content.Author && text.Length - start <= LongestName;
        var name = isName ? text.TextFrom(start) : null;
        if (content is Content.Label)
        {
            Story.Label = name;
        }
        else if (content is Content.Author)
        {
            _author = name;
        }
        else if (content is Content.Note)
        {
            text.MarkText(_noteMark);
        }
    }

    private record struct Group(RtfStory Story, ParagraphStyle Style, int TableDepth, bool IsInNote)
    {
        /// <summary>What the group itself has started. Those in it do not inherit that.</summary>
        public Content Content { get; set; }

        /// <summary>The length of the plain text at that time.</summary>
        public int Start { get; init; }
    }
}
