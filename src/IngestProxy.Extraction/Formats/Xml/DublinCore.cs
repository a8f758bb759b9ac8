namespace IngestProxy.Extraction.Formats.Xml;

/// <summary>The Dublin Core vocabulary, which XML, XMP and HTML share.</summary>
internal static class DublinCore
{
    public static bool IsNamespace(string uri) =>
        uri is "http://purl.org/dc/elements/1.1/" or "http://purl.org/dc/terms/";

    public static Field? FieldOf(string element) =>
        element switch
        {
            "title" => Field.Title,
            "creator" => Field.Author,
            "subject" => Field.Keywords,
            "description" => Field.Description,
            "publisher" => Field.Publisher,
            "contributor" => Field.Contributor,
            "date" or "created" => Field.Date,
            "modified" => Field.Modified,
            "type" => Field.Type,
            "format" => Field.Format,
            "identifier" => Field.Identifier,
            "source" => Field.Source,
            "relation" => Field.Relation,
            "coverage" => Field.Coverage,
            "rights" => Field.Rights,
            _ => null,
        };
}
