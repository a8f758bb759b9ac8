using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Values;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Requests;

/// <summary>A body that is a file, or a form that holds one. Its parts are slices of the body.</summary>
/// <param name="File">The file's bytes.</param>
/// <param name="Name">The name that a form gives the file, without any folder.</param>
/// <param name="Document">The form's part named <c>document</c>, or empty if there is none.</param>
internal sealed record FileForm(ReadOnlyMemory<byte> File, string? Name, ReadOnlyMemory<byte> Document)
{
    private const string FormType = "multipart/form-data";
    private const string FilePart = "file";
    private const string DocumentPart = "document";
    private const int MostParts = 100;
    private const int BufferLength = 64 << 10;

    // RFC 2046, 5.1.1 allows 70 characters. Some clients use a few more.
    private const int LongestBoundary = 200;

    /// <param name="body">The request's whole body.</param>
    /// <param name="contentType">The content type that the caller sent.</param>
    /// <param name="warn">Receives a warning for each part that is not used.</param>
    /// <exception cref="IngestException">The form is malformed, or does not hold exactly one file.</exception>
    public static async Task<FileForm> ReadAsync(ReadOnlyMemory<byte> body, string? contentType, Action<string> warn)
    {
        var mediaType = contentType?.Split(';')[0].Trim();
        if (!FormType.Equals(mediaType, StringComparison.OrdinalIgnoreCase))
        {
            return new FileForm(body, Name: null, Document: default);
        }

        Dictionary<string, Part> known = [];
        foreach (var part in await ReadPartsAsync(body, BoundaryOf(contentType!)))
        {
            var isKnown = part.Name is FilePart or DocumentPart;
            var isFurtherFile = !isKnown && part.FileName is { Length: > 0 };
            var isRepeated = isKnown && !known.TryAdd(part.Name, part);
            if (isFurtherFile || isRepeated)
            {
                throw IngestException.IllegalArgument(
                    $"a form may have one file, in a part named [{FilePart}], and one part [{DocumentPart}]; "
                        + $"this one has a part [{part.Name}] beyond those"
                );
            }

            if (!isKnown)
            {
                warn($"the form's part [{part.Name}] is not used; other fields go in the JSON of [{DocumentPart}]");
            }
        }

        // A browser sends an empty part with an empty name when no file was chosen.
        if (known.GetValueOrDefault(FilePart) is not { } file || file is { FileName: "", Content.IsEmpty: true })
        {
            throw IngestException.IllegalArgument($"the form has no file in a part named [{FilePart}]");
        }

        var document = known.GetValueOrDefault(DocumentPart)?.Content ?? default;
        return new FileForm(file.Content, WithoutFolders(file.FileName), document);
    }

    private static string? WithoutFolders(string? path)
    {
        var name = path?[(path.LastIndexOfAny(['/', '\\']) + 1)..];
        return name is "" ? null : name;
    }

    private static string BoundaryOf(string contentType)
    {
        if (MediaTypeHeaderValue.TryParse(contentType, out var type))
        {
            var boundary = HeaderUtilities.RemoveQuotes(type.Boundary);
            if (boundary.Length is > 0 and <= LongestBoundary)
            {
                return boundary.ToString();
            }
        }

        throw IngestException.Parse($"the Content-Type [{FormType}] names no usable boundary");
    }

    private static async Task<List<Part>> ReadPartsAsync(ReadOnlyMemory<byte> body, string boundary)
    {
        await using var stream = new MemoryReadStream(body);
        var reader = new MultipartReader(boundary, stream, BufferLength);
        List<Part> parts = [];
        try
        {
            while (await reader.ReadNextSectionAsync() is { } section)
            {
                if (parts.Count == MostParts)
                {
                    throw IngestException.IllegalArgument($"the form has more than {MostParts} parts");
                }

                // Only once it has been read to its end does a part know its length.
                await section.Body.DrainAsync(CancellationToken.None);
                var content = body.Slice((int)section.BaseStreamOffset!.Value, (int)section.Body.Length);
                parts.Add(Part.Of(section.GetContentDispositionHeader() ?? throw new InvalidDataException(), content));
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException)
        {
            throw IngestException.Parse($"the body is not the whole {FormType} that its Content-Type announces");
        }

        return parts;
    }

    private sealed record Part(string Name, string? FileName, ReadOnlyMemory<byte> Content)
    {
        public static Part Of(ContentDispositionHeaderValue header, ReadOnlyMemory<byte> content)
        {
            var name = HeaderUtilities.RemoveQuotes(header.Name).ToString();
            var fileName = header.FileNameStar.Value ?? UnescapeQuotes(header.FileName.Value);
            return new Part(name, fileName, content);
        }

        // Browsers and curl write a quotation mark as %22 (RFC 7578, 4.2), and older clients with a backslash.
        private static string? UnescapeQuotes(string? fileName) =>
            fileName?.Replace("%22", "\"", StringComparison.Ordinal).Replace("\\\"", "\"", StringComparison.Ordinal);
    }
}
