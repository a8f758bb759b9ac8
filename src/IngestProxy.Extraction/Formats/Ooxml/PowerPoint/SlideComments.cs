using IngestProxy.Extraction.Formats.Ooxml.Drawing;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Formats.Ooxml.PowerPoint;

/// <summary>
/// Writes comments after their authors' names: the classic kind (19.4) and the threaded one ([MS-PPTX] 2.16).
/// </summary>
internal sealed class SlideComments(PackageReading reading, string main)
{
    private Dictionary<string, string>? _authors;

    public void Write(string part)
    {
        _authors ??= ReadAuthors();
        using var xml = reading.Visit(part);
        while (!reading.Text.IsFull && xml.NextDescendant(PartReader.Document, "cm"))
        {
            WriteComment(xml, _authors);
        }
    }

    private void WriteComment(PartReader xml, Dictionary<string, string> authors)
    {
        var text = reading.Text;
        var author = authors.GetValueOrDefault(xml["authorId"] ?? "");
        for (var comment = xml.Enter(); !text.IsFull && xml.NextDescendant(comment); )
        {
            var name = xml.Name;
            if (name == "reply")
            {
                WriteComment(xml, authors);
            }

            if (name is not ("text" or "txBody"))
            {
                continue;
            }

            text.Append(author);
            if (name == "text")
            {
                xml.CopyValue(text);
            }
            else
            {
                DrawingText.WriteParagraphs(xml, text);
            }

            text.EndBlock();
        }
    }

    private Dictionary<string, string> ReadAuthors()
    {
        Dictionary<string, string> authors = [];
        var links = reading.Package.RelationshipsOf(main);
        foreach (var part in links.PartsOf("commentAuthors").Concat(links.PartsOf("authors")))
        {
            using var xml = reading.Package.Read(part);
            while (xml.NextDescendant(PartReader.Document))
            {
                if (xml.Name is not ("cmAuthor" or "author") || xml["id"] is not { } id)
                {
                    continue;
                }

                authors[id] = xml["initials"] is { Length: > 0 } initials
                    ? $"{xml["name"]} ({initials}) - "
                    : $"{xml["name"]} - ";
            }
        }

        return authors;
    }
}
