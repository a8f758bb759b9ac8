using System.Text.Json;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Detection;
using IngestProxy.Extraction.Formats;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Tika;

/// <summary>Reads what <c>/rmeta</c> gives: an object for the file, then one for each document inside it.</summary>
internal static class TikaAnswer
{
    // The keys with which Tika describes its own work have one prefix up to version 3, and another from version 4.
    private const string OldPrefix = "X-TIKA:";
    private const string NewPrefix = "tk:";

    // The keys of each field as Elasticsearch reads them, with spaces between them. A later key is that of Tika 1.
    private static readonly (Field Field, string Keys)[] Properties =
    [
        (Field.Title, "dc:title"),
        (Field.Author, "dc:creator Author"),
        (Field.Keywords, "meta:keyword dc:subject Keywords"),
        (Field.Date, "dcterms:created"),
        (Field.Modified, "dcterms:modified"),
        (Field.Format, "dc:format"),
        (Field.Identifier, "dc:identifier"),
        (Field.Contributor, "dc:contributor"),
        (Field.Coverage, "dc:coverage"),
        (Field.Modifier, "meta:last-author"),
        (Field.CreatorTool, "xmp:CreatorTool"),
        (Field.Publisher, "dc:publisher"),
        (Field.Relation, "dc:relation"),
        (Field.Rights, "dc:rights"),
        (Field.Source, "dc:source"),
        (Field.Type, "dc:type"),
        (Field.Description, "dc:description"),
        (Field.PrintDate, "meta:print-date"),
        (Field.MetadataDate, "xmp:MetadataDate"),
        (Field.Latitude, "geo:lat"),
        (Field.Longitude, "geo:long"),
        (Field.Altitude, "geo:alt"),
        (Field.Rating, "xmp:Rating"),
        (Field.Comments, "w:Comments w:comments"),
    ];

    /// <exception cref="ExtractionException">Tika failed on the file, which it reports with status 200.</exception>
    /// <exception cref="InvalidOperationException">The answer has another shape.</exception>
    public static ExtractionResult Read(JsonElement documents, ExtractionRequest request)
    {
        var file = documents.EnumerateArray().First();

        // If Tika renamed its keys once more, every file would seem to have no text.
        if (!file.EnumerateObject().Any(member => IsAboutTika(member.Name)))
        {
            throw new InvalidOperationException();
        }

        var type = TypeOf(file);
        if (!request.Types.Allows(type))
        {
            throw request.Types.RefusalOf(type);
        }

        var text = request.CreateSink();
        var outline = new Outline(text, request.Lists);
        WriteBody(file, text);
        var gaps = WriteEmbedded([.. documents.EnumerateArray().Skip(1)], text, outline, request);

        // As with the parsers here, a damaged file gives the text that could be read.
        if (FaultOf(file, "container", request) is { } fault && !text.IsFull)
        {
            if (text.Length == 0)
            {
                throw fault;
            }

            gaps |= Gaps.Damaged;
        }

        var metadata = ReadMetadata(file, request);
        const string CutKeys = "X-TIKA:EXCEPTION:write_limit_reached tk:exception:write-limit-reached";
        var cut = documents.EnumerateArray().Any(document => FirstValue(document, CutKeys) == "true");
        var result = ResultBuilder.Build(type, text, metadata, outline, request);
        if (!HadParser(file))
        {
            gaps |= Gaps.Unsupported;
        }
        else if (Tesseract.Reads(type) && text.Length == 0 && request.OcrLanguages is null)
        {
            gaps |= Gaps.NeedsOcr;
        }

        return result with
        {
            Truncated = result.Truncated || cut,
            HadParser = HadParser(file),
            Gaps = gaps,
        };
    }

    /// <summary>Whether an answer, of the shape that <see cref="Read"/> takes, comes from Tika 4.</summary>
    public static bool IsOfVersion4(JsonElement documents) =>
        documents
            .EnumerateArray()
            .First()
            .EnumerateObject()
            .Any(member => member.Name.StartsWith(NewPrefix, StringComparison.Ordinal));

    private static DocumentMetadata ReadMetadata(JsonElement file, ExtractionRequest request)
    {
        var metadata = DocumentMetadata.For(request);
        if (metadata.All is { } all)
        {
            ListProperties(file, all);
        }

        foreach (var (field, keys) in Properties)
        {
            metadata.Set(field, FirstValue(file, keys));
        }

        if (int.TryParse(FirstValue(file, "xmpTPg:NPages meta:page-count meta:slide-count"), out var pages))
        {
            metadata.Pages = pages;
        }

        return metadata;
    }

    private static bool IsAboutTika(string key) =>
        key.StartsWith(OldPrefix, StringComparison.Ordinal)
        || key.StartsWith(NewPrefix, StringComparison.Ordinal)
        || key == "X-Parsed-By";

    // Tika cannot be told to skip a file, so the text of a forbidden or skipped file, and of all that is inside it, is
    // dropped here.
    private static Gaps WriteEmbedded(
        List<JsonElement> documents,
        TextSink text,
        Outline outline,
        ExtractionRequest request
    )
    {
        bool IsExcluded(JsonElement document) =>
            !IsRead(TypeOf(document), request.Types) || request.SkippedNames.LeavesOut(NameOf(document));

        var gaps = Gaps.None;
        var excludedPaths = documents.Where(IsExcluded).Select(PathOf).ToHashSet();
        foreach (var document in documents.TakeWhile(_ => !text.IsFull))
        {
            var type = TypeOf(document);
            var name = NameOf(document);
            if (excludedPaths.Count > 0 && HostsOf(PathOf(document)).Any(excludedPaths.Contains))
            {
                continue;
            }

            var file = outline.AddFile(name);
            var fault = request.Types.Allows(type)
                ? FaultOf(document, "embedded", request)
                : request.Types.RefusalOf(type);
            var error = request.SkippedNames.LeavesOut(name) ? NameFilter.Reason : fault?.Message;
            file.MediaType = type;
            file.Error = error;
            if (IsExcluded(document))
            {
                continue;
            }

            text.MarkFileStart(file.Index);
            WriteBody(document, text);
            text.MarkFileEnd();
            if (fault is not null)
            {
                gaps |= UnreadFiles.GapOf(fault.Failure);
            }
            else if (!HadParser(document) && !UnreadFiles.HasNoTextToLose(type, name, hostType: ""))
            {
                gaps |= Gaps.Unsupported;
            }
        }

        return gaps;
    }

    private static bool HadParser(JsonElement document) =>
        FirstValue(document, "X-TIKA:Parsed-By X-Parsed-By tk:parsed-by") != "org.apache.tika.parser.EmptyParser";

    private static string? NameOf(JsonElement document) => FirstValue(document, "resourceName tk:resource-name");

    private static bool IsRead(string type, TypeFilter types) =>
        types.Allows(type) && (!types.ElasticsearchOnly || TikaExtractor.ReadsAsElasticsearch(type));

    private static string TypeOf(JsonElement document) => FirstValue(document, "Content-Type") ?? TypeDetector.Unknown;

    private static string PathOf(JsonElement document) =>
        FirstValue(
            document,
            "X-TIKA:embedded_id_path X-TIKA:embedded_resource_path tk:embedded-id-path tk:embedded-resource-path"
        ) ?? "";

    // The hosts of "/a/b/c" are "/a" and "/a/b".
    private static IEnumerable<string> HostsOf(string path) =>
        path.Index().Where(place => place is { Index: > 0, Item: '/' }).Select(place => path[..place.Index]);

    private static ExtractionException? FaultOf(JsonElement document, string kind, ExtractionRequest request)
    {
        var keys = $"X-TIKA:EXCEPTION:{kind}_exception X-TIKA:EXCEPTION:runtime tk:exception:{kind}-exception";
        var trace = FirstValue(document, keys);
        if (trace is null)
        {
            return null;
        }

        if (trace.Contains("EncryptedDocumentException", StringComparison.Ordinal))
        {
            return ExtractionException.Locked("file", request.Password);
        }

        var javaClass = trace.Split(':', '\r', '\n')[0];
        return new ExtractionException(ExtractionFailure.Unreadable, $"Tika cannot read the file ({javaClass}).");
    }

    // Lists every property but those about Tika's own work, and the name that Tika was given.
    private static void ListProperties(JsonElement file, PropertyList all)
    {
        foreach (var member in file.EnumerateObject())
        {
            if (IsAboutTika(member.Name) || member.Name == "resourceName")
            {
                continue;
            }

            foreach (var value in ValuesOf(member.Value))
            {
                all.Add(member.Name, value);
            }
        }
    }

    private static void WriteBody(JsonElement document, TextSink text)
    {
        if (Body(document) is { Length: > 0 } body)
        {
            PlainParagraphs.Write(body, text);
        }
    }

    // The /rmeta route starts a text with the document's title, which Elasticsearch leaves out.
    private static string? Body(JsonElement document)
    {
        var text = FirstValue(document, "X-TIKA:content tk:content")?.Trim();
        var title = FirstValue(document, "dc:title")?.Trim();
        var startsWithTitle = title is not null && $"{text}\n".StartsWith($"{title}\n", StringComparison.Ordinal);
        return startsWithTitle ? text![title!.Length..].TrimStart() : text;
    }

    // Returns the first value that is not empty under any of the keys, which have spaces between them.
    private static string? FirstValue(JsonElement document, string keys) =>
        keys.Split(' ')
            .Select(key => document.TryGetProperty(key, out var value) ? ValuesOf(value).FirstOrDefault() : null)
            .FirstOrDefault(value => !string.IsNullOrEmpty(value));

    // A key with several values holds an array.
    private static IEnumerable<string?> ValuesOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => value.EnumerateArray().SelectMany(ValuesOf),
            JsonValueKind.String => [value.GetString()],
            _ => [],
        };
}
