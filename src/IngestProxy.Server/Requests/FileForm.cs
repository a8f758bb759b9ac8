using IngestProxy.Extraction.Input;
using IngestProxy.Pipelines.Values;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;

namespace IngestProxy.Requests;

/// <summary>A body that is a file, or a form that holds one. Its parts are slices of the body.</summary>
/// <param name="File">The file's bytes.</param>
/// <param name="Name">The name that a form gives it, without any folder.</param>
/// <param name="Document">The form's part of that name; empty if it has none.</param>
internal sealed record FileForm(ReadOnlyMemory<byte> File, string? Name, ReadOnlyMemory<byte> Document)
{
    private const string FormType = "multipart/form-data",
        FilePart = "file",
        DocumentPart = "document";
    private const int MostParts = 100,
        BufferLength = 64 << 10;

    // RFC 2046, 5.1.1 allows 70 characters. Some clients use a few more.
    private const int LongestBoundary = 200;

    /// <param name="body">The request's whole body.</param>
    /// <param name="contentType">As the caller gave it.</param>
    /// <param name="warn">Is told of each part that is not used.</param>
    /// <exception cref="IngestException">The form is malformed, or does not hold exactly one file.</exception>
    public static async Task<FileForm> ReadAsync(ReadOnlyMemory<byte> body, string? contentType, Action<string> warn)
    {
        if (contentType?.Split(';')[0].Trim().Equals(FormType, StringComparison.OrdinalIgnoreCase) != true)
        {
            return new FileForm(body, Name: null, Document: default);
        }

        Dictionary<string, Part> known = [];
        foreach (var part in await ReadPartsAsync(body, BoundaryOf(contentType)))
        {
            var isKnown = part.Name is FilePart or DocumentPart;
            var isFurtherFile = !isKnown && part.FileName is { Length: > 0 };
            if (isFurtherFile || (isKnown && !known.TryAdd(part.Name, part)))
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

        var name = file.FileName?[(file.FileName.LastIndexOfAny(['/', '\\']) + 1)..];
        return new FileForm(
            file.Content,
            name is "" ? null : name,
            known.GetValueOrDefault(DocumentPart)?.Content ?? default
        );
    }

    private static string BoundaryOf(string contentType) =>
        MediaTypeHeaderValue.TryParse(contentType, out var type)
        && HeaderUtilities.RemoveQuotes(type.Boundary) is { Length: > 0 and <= LongestBoundary } boundary
            ? boundary.ToString()
            : throw IngestException.Parse($"the Content-Type [{FormType}] names no usable boundary");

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
        // Browsers and curl write a quotation mark as %22 (RFC 7578, 4.2), and older clients with a backslash.
        public static Part Of(ContentDispositionHeaderValue header, ReadOnlyMemory<byte> content) =>
            new(
                HeaderUtilities.RemoveQuotes(header.Name).ToString(),
                header.FileNameStar.Value
                    ?? header
                        .FileName.Value?.Replace("%22", "\"", StringComparison.Ordinal)
                        .Replace("\\\"", "\"", StringComparison.Ordinal),
                content
            );
    }
}
