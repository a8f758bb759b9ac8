using System.Text.Json;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tika;

/// <summary>Reads what <c>/rmeta</c> gives: an object for the file, then one for each document inside it.</summary>
internal static class TikaAnswer
{
    // As Elasticsearch reads them; the second of two keys is that of Tika 1.
    private static readonly (Field Field, string Keys)[] Properties =
    [
        (Field.Title, "dc:title"), (Field.Author, "dc:creator Author"), (Field.Keywords, "meta:keyword dc:subject Keywords"),
        (Field.Date, "dcterms:created"), (Field.Modified, "dcterms:modified"), (Field.Format, "dc:format"),
        (Field.Identifier, "dc:identifier"), (Field.Contributor, "dc:contributor"), (Field.Coverage, "dc:coverage"),
        (Field.Modifier, "meta:last-author"), (Field.CreatorTool, "xmp:CreatorTool"), (Field.Publisher, "dc:publisher"),
        (Field.Relation, "dc:relation"), (Field.Rights, "dc:rights"), (Field.Source, "dc:source"), (Field.Type, "dc:type"),
        (Field.Description, "dc:description"), (Field.PrintDate, "meta:print-date"), (Field.MetadataDate, "xmp:MetadataDate"),
        (Field.Latitude, "geo:lat"), (Field.Longitude, "geo:long"), (Field.Altitude, "geo:alt"), (Field.Rating, "xmp:Rating"),
        (Field.Comments, "w:Comments w:comments"),
    ];

    /// <exception cref="ExtractionException">Tika failed on the file, which it reports with status 200.</exception>
    /// <exception cref="InvalidOperationException">The answer has another shape.</exception>
    public static ExtractionResult Read(JsonElement documents, ExtractionRequest request)
    {
        var file = documents.EnumerateArray().First();
        var text = new TextSink(request.MaxChars);
        foreach (var document in documents.EnumerateArray()) text.AppendBlock(Body(document));

        // As with the parsers here, a damaged file gives the text that could be read.
        if (text.Length == 0 && !text.IsFull && First(file, "X-TIKA:EXCEPTION:container_exception X-TIKA:EXCEPTION:runtime") is { } trace)
        {
            throw trace.Contains("EncryptedDocumentException", StringComparison.Ordinal)
                ? ExtractionException.Locked("file", request.Password)
                : new ExtractionException(ExtractionFailure.Unreadable, $"Tika cannot read the file ({trace.Split(':', '\r', '\n')[0]}).");
        }

        var metadata = new DocumentMetadata();
        foreach (var (field, keys) in Properties) metadata.Set(field, First(file, keys));
        if (int.TryParse(First(file, "xmpTPg:NPages meta:page-count meta:slide-count"), out var pages)) metadata.Pages = pages;

        var cut = documents.EnumerateArray().Any(document => First(document, "X-TIKA:EXCEPTION:write_limit_reached") == "true");
        var result = DocumentReader.ResultOf(First(file, "Content-Type") ?? TypeDetector.Unknown, text, metadata, request);
        var parser = First(file, "X-TIKA:Parsed-By X-Parsed-By");
        return result with { Truncated = result.Truncated || cut, HadParser = parser != "org.apache.tika.parser.EmptyParser" };
    }

    // This route starts a text with the document's title, which Elasticsearch leaves out.
    private static string? Body(JsonElement document)
    {
        var text = First(document, "X-TIKA:content")?.Trim();
        var title = First(document, "dc:title")?.Trim();
        return title is not null && $"{text}\n".StartsWith($"{title}\n", StringComparison.Ordinal)
            ? text![title.Length..].TrimStart()
            : text;
    }

    // A key with several values holds an array.
    private static string? First(JsonElement document, string keys) => keys.Split(' ')
        .Select(key => document.TryGetProperty(key, out var value) ? value : default)
        .Select(value => value.ValueKind == JsonValueKind.Array ? value.EnumerateArray().FirstOrDefault() : value)
        .Where(value => value.ValueKind == JsonValueKind.String)
        .Select(value => value.GetString())
        .FirstOrDefault(value => !string.IsNullOrEmpty(value));
}
