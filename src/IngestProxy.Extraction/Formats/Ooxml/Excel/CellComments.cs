using System.Buffers;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.Excel;

/// <summary>
/// A sheet's comments (18.7), each on a new line after its author. Excel copies threaded comments here too.
/// </summary>
internal sealed class CellComments
{
    private readonly PackageReading _reading;
    private readonly SortedDictionary<(int Row, int Column), string> _byCell = [];

    public CellComments(PackageReading reading, string? part)
    {
        _reading = reading;
        List<string> authors = [];
        var comment = new ArrayBufferWriter<char>();
        using var xml = reading.Visit(part);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "author")
            {
                authors.Add(xml.ReadValue().ToString());
            }

            if (xml.Name != "comment" || xml["ref"] is not { } address)
            {
                continue;
            }

            var author = authors.ElementAtOrDefault(xml.Number("authorId") ?? -1);
            comment.ResetWrittenCount();
            RichText.Read(xml, comment);
            _byCell[(CellAddress.RowOf(address) ?? 0, CellAddress.ColumnOf(address) ?? 0)] =
                $"\n{author}: {comment.WrittenSpan}";
        }
    }

    public string? Take(int row, int column) =>
        _byCell.Count > 0 && _byCell.TryGetValue((row, column), out var comment) && _byCell.Remove((row, column))
            ? comment
            : null;

    /// <summary>Writes the comments on cells that the sheet does not list.</summary>
    public void WriteRest()
    {
        foreach (var comment in _byCell.Values)
        {
            Write($"\t{comment}\n");
        }
    }

    /// <summary>Writes a comment as a note, which follows its sheet and is no part of a cell.</summary>
    public void Write(string comment)
    {
        _reading.Text.MarkNoteStart();
        _reading.Text.Append(comment);
        _reading.Text.MarkNoteEnd();
    }
}
