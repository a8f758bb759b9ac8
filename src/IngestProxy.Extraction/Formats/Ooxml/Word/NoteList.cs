using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Output;

namespace IngestProxy.Extraction.Formats.Ooxml.Word;

/// <summary>
/// A part of footnotes, endnotes (17.11) or comments (17.13.4), read only as far as the body has asked for.
/// </summary>
internal sealed class NoteList(WordDocument document, string part, string element) : IDisposable
{
    private readonly Dictionary<int, Note> _passed = [];
    private readonly HashSet<int> _taken = [];
    private PartReader? _xml;

    /// <returns>Null if there is no such note, or it has been taken before.</returns>
    public Note? Take(int id)
    {
        if (!_taken.Add(id))
        {
            return null;
        }

        if (_passed.Remove(id, out var passed))
        {
            return passed;
        }

        _xml ??= document.Reading.Visit(part);
        while (_xml.NextDescendant(PartReader.Document, element))
        {
            if (_xml.Number("id") is not { } found)
            {
                continue;
            }

            var note = new Note(_xml["author"], document.Reading.NewAside());
            new StoryReader(document, _xml, StoryKind.Note, part).WriteBlocks(note.Blocks);
            if (found == id)
            {
                return note;
            }

            _passed.TryAdd(found, note);
        }

        return null;
    }

    public void Dispose() => _xml?.Dispose();

    internal sealed record Note(string? Author, TextSink Blocks);
}
