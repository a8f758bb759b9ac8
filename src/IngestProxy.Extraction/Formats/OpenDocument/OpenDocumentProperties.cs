using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.OpenDocument;

/// <summary>The <c>office:meta</c> element (ODF 1.3, part 3, 4.3).</summary>
internal static class OpenDocumentProperties
{
    public static void Read(PartReader xml, DocumentMetadata metadata)
    {
        // Where there is such an element, it is the root's first.
        if (!xml.NextDescendant(PartReader.Document) || !xml.NextChild(xml.Enter()) || xml.Name != "meta")
        {
            return;
        }

        string? subject = null,
            firstAuthor = null;
        List<string> keywords = [];
        for (var meta = xml.Enter(); xml.NextDescendant(meta); )
        {
            if (xml.Name is "document-statistic")
            {
                ReadStatistics(xml, metadata);
            }
            else if (xml.Name is "subject")
            {
                subject = Value();
            }
            else if (xml.Name is "initial-creator")
            {
                firstAuthor = Value();
            }
            else if (xml.Name is "keyword")
            {
                keywords.Add(Value());
            }
            else if (FieldOf(xml.Name) is { } field)
            {
                metadata.SetAsWritten(field, Value());
            }
            else if (metadata.All is not null && xml.Name is not "keywords")
            {
                Value(); // OpenOffice.org 1 has a list around them.
            }
        }

        // As in Tika, the author is the last one, and the subject stands in for a description.
        metadata.Set(Field.Author, metadata.Values.GetValueOrDefault(Field.Modifier) ?? firstAuthor);
        metadata.Set(Field.Description, subject);
        metadata.Set(Field.Keywords, string.Join(", ", keywords.Where(keyword => keyword.Length > 0).Distinct()));

        string Value()
        {
            var name = xml.Name is "user-defined" ? xml["name"] : xml.Name;
            var value = xml.ReadValue().Trim().ToString();
            metadata.All?.Add(name, value);
            return value;
        }
    }

    private static void ReadStatistics(PartReader xml, DocumentMetadata metadata)
    {
        metadata.Pages = xml.Number("page-count");
        if (metadata.All is not { } all)
        {
            return;
        }

        foreach (var thing in (string[])["page", "table", "cell", "image", "object", "paragraph", "word", "character"])
        {
            all.Add($"{thing}-count", xml[$"{thing}-count"]);
        }
    }

    // Dublin Core's creator and date are those of the last change here.
    private static Field? FieldOf(string element) =>
        element switch
        {
            "creator" => Field.Modifier,
            "creation-date" => Field.Date,
            "date" => Field.Modified,
            "print-date" => Field.PrintDate,
            "generator" => Field.CreatorTool,
            _ => DublinCore.FieldOf(element),
        };
}
