using IngestProxy.Extraction.Formats.Prose;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.OpenDocument;

// What stands apart from the running text: notes, comments, frames, titles, and what only the plain text gets.
internal sealed partial class OpenDocumentStructure
{
    private string? _description;

    // csharpier-ignore
    private static bool IsShape(string? name) =>
        name
            is "frame" or "custom-shape" or "rect" or "ellipse" or "circle" or "polygon" or "polyline" or "line"
                or "path" or "connector" or "caption" or "measure" or "regular-polygon" or "g";

    private bool TryStartApart(string name, string? parent)
    {
        switch (name)
        {
            case "tracked-changes" or "master-styles" or "number" or "header-decl" or "footer-decl" or "date-time-decl":
            case "frame" when _attribute("class") is "header" or "footer" or "date-time" or "page-number":
                StartApart(_text.MarkPlainOnlyStart, _text.MarkPlainOnlyEnd);
                break;
            case "frame" or "custom-shape" or "text-box" when _attribute("class") is "title":
                var start = _text.Length;
                AtEnd(() => _hasTitle |= !_text.IsBlankFrom(start));
                StartApart(_text.MarkTitleStart, _text.MarkTitleEnd);
                break;
            case "note-citation" or "footnote-citation" or "endnote-citation":
                var markStart = _text.Length;
                AtEnd(() => _text.MarkText(_noteMark = NoteMarks.Spell(_text.TextFrom(markStart).Trim())));
                StartApart(_text.MarkPlainOnlyStart, _text.MarkPlainOnlyEnd);
                break;
            case "note-body" or "footnote-body" or "endnote-body":
                StartApart(_text.MarkNoteStart, _text.MarkNoteEnd);
                _text.MarkText($"{_noteMark} ");
                break;
            case "title" or "desc" when IsShape(parent):
                StartDescription();
                break;
            case "annotation":
            case "text-box" when parent is not "frame":
            case var _ when IsShape(name):
                _description = null;
                if (_isSpreadsheet)
                {
                    StartApart(_text.MarkNoteStart, _text.MarkNoteEnd);
                }
                else if (name is "annotation")
                {
                    StartApart(() => _text.MarkCommentStart(), _text.MarkCommentEnd);
                }
                else
                {
                    StartApart(_text.MarkInsetStart, _text.MarkInsetEnd);
                }

                break;
            case "creator" when parent is "annotation":
                IsInAuthor = true;
                AtEnd(() =>
                {
                    IsInAuthor = false;
                    _text.MarkText(": ");
                });
                break;
            default:
                return false;
        }

        return true;
    }

    // A shape has a title and a description, which often say the same.
    private void StartDescription()
    {
        var start = _text.Length;
        AtEnd(() =>
        {
            var words = _text.TextFrom(start).Trim();
            if (words != _description && AlternativeText.Describes(words))
            {
                _text.MarkBlock(_description = words);
            }
        });
        StartApart(_text.MarkPlainOnlyStart, _text.MarkPlainOnlyEnd);
    }

    // What is apart from the running text has lists of its own, and no pages.
    private void StartApart(Action markStart, Action markEnd)
    {
        var pages = _pages;
        var lists = _paragraphs.Lists;
        _pages = null;
        _paragraphs.Lists = new OpenDocumentLists(_styles);
        markStart();
        AtEnd(() =>
        {
            markEnd();
            _pages = pages;
            _paragraphs.Lists = lists;
            _followsAside = true;
        });
    }
}
