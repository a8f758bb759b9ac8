using System.Text;
using IngestProxy.Extraction.Details;

namespace IngestProxy.Extraction.Tests.Details;

/// <summary>
/// Reads a file for its details, and sees to it that asking for them changes nothing else, and needs nothing else.
/// </summary>
internal static class Detailed
{
    private static readonly FieldSet Fields = FieldSet.Of(Field.PageTexts, Field.Mail, Field.Embedded, Field.Metadata);

    public static ListLimits Lists { get; } = new(Pages: 80, Passages: 80, Files: 10, Properties: 10);

    /// <summary>With no limit on characters, but with <see cref="Lists"/>.</summary>
    public static ExtractionRequest Unlimited { get; } = new() { MaxChars = -1, Lists = Lists };

    public static ExtractionResult Read(
        byte[] file,
        ExtractionRequest? request = null,
        ExtractionOptions? options = null
    )
    {
        request ??= new ExtractionRequest();
        var plain = Reader.Read(file, request, options);
        var detailed = Reader.Read(file, request with { Fields = request.Fields.With(Fields) }, options);
        Assert.Equal((plain.Text, plain.ContentType), (detailed.Text, detailed.ContentType));
        Assert.Equal(plain.Metadata, detailed.Metadata);
        var alone = Reader.Read(file, request with { Fields = Fields }, options).Details;
        Assert.Equal(detailed.Details.Pages, alone.Pages);
        Assert.Equal(detailed.Details.Embedded, alone.Embedded);
        return detailed;
    }

    public static FileDetails Of(string file, int maxChars = ExtractionRequest.DefaultMaxChars) =>
        Read(Encoding.UTF8.GetBytes(file), new ExtractionRequest { MaxChars = maxChars }).Details;

    /// <summary>As in <c>1: Ebb | 3: Flood</c>.</summary>
    public static string Pages(byte[] file, ExtractionRequest? request = null, ExtractionOptions? options = null) =>
        string.Join(
            " | ",
            Read(file, request, options).Details.Pages.Select(page => $"{page.Page}: {Words(page.Content)}")
        );

    /// <summary>Each as <c>name|type|text|error</c>.</summary>
    public static IEnumerable<string> Files(
        byte[] file,
        ExtractionRequest? request = null,
        ExtractionOptions? options = null
    ) =>
        Read(file, request, options)
            .Details.Embedded.Select(inner => $"{inner.Name}|{inner.ContentType}|{Words(inner.Content)}|{inner.Error}");

    /// <summary>Each as <c>name=value</c>, read without the text.</summary>
    public static HashSet<string> Properties(byte[] file)
    {
        var alone = Reader
            .Read(file, new ExtractionRequest { Fields = FieldSet.Of(Field.Metadata) })
            .Details.Properties;
        Assert.Equal(Read(file).Details.Properties, alone);
        return [.. alone.Select(property => $"{property.Name}={property.Value}")];
    }

    /// <summary>A mail with these parts. Each is its headers, an empty line and its content.</summary>
    public static byte[] Mail(params string[] parts) =>
        Encoding.UTF8.GetBytes(
            "From: desk@example.org\nTo: quay@example.org\nContent-Type: multipart/mixed; boundary=b\n\n"
                + string.Concat(parts.Select(part => $"--b\n{part}\n"))
                + "--b--\n"
        );

    public static string Attached(string name, byte[] file, string type = "application/octet-stream") =>
        $"Content-Type: {type}; name=\"{name}\"\nContent-Transfer-Encoding: base64\n\n{Convert.ToBase64String(file)}";

    private static string Words(string? text) =>
        string.Join(' ', text?.Split((char[])[], StringSplitOptions.RemoveEmptyEntries) ?? []);
}
