using System.Globalization;
using System.Text;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Formats.Pdf.Objects;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Output;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Pdf;

/// <summary>
/// The information dictionary and the XMP packet (ISO 32000-1, 14.3). As in Tika, XMP wins but for the dates.
/// </summary>
internal static class PdfProperties
{
    private const string ArchivalNamespace = "http://www.aiim.org/pdfa/ns/id/";

    // What old writers put instead of the standard's form. Only forms that spell their month, and so cannot be misread.
    private static readonly string[] SpelledDates =
    [
        "ddd MMM d H:mm:ss yyyy",
        "dddd, MMMM d, yyyy h:mm:ss tt",
        "dddd, MMMM d, yyyy",
        "dddd, d MMMM yyyy H:mm:ss",
        "d MMM yyyy H:mm:ss",
        "d MMMM yyyy H:mm",
        "MMMM d, yyyy",
    ];

    public static void Write(PdfFile file, string? version, ExtractionContext context)
    {
        var metadata = context.Metadata;
        var info = file.Info;
        if (info is not null && metadata.All is { } all)
        {
            List(info, all);
        }

        var stream = file.Catalog?.Dictionary("Metadata");
        var xmp = stream is null ? null : new XmpPacket(PdfStreams.Read(stream, context.Budget), metadata.All);
        if (xmp?[ArchivalNamespace, "part"] is { } part && xmp[ArchivalNamespace, "conformance"] is { } level)
        {
            version = $"\"A-{part}{level.ToLowerInvariant()}\"";
        }

        metadata.Set(Field.Format, version is null ? "application/pdf" : "application/pdf; version=" + version);
        metadata.SetDate(Field.Date, ParseDate(info?.Text("CreationDate")));
        metadata.SetDate(Field.Modified, ParseDate(info?.Text("ModDate")));

        // Both hold the whole list, where dc:subject gives only its first item.
        metadata.Set(Field.Keywords, Unescape(xmp?[XmpPacket.Pdf, "Keywords"]) ?? info?.Text("Keywords"));
        foreach (var (field, value) in xmp?.Fields() ?? [])
        {
            metadata.Set(field, Unescape(value));
        }

        metadata.Set(Field.Title, info?.Text("Title"));
        metadata.Set(Field.Author, info?.Text("Author"));
        metadata.Set(Field.Description, info?.Text("Subject"));
        metadata.Set(Field.CreatorTool, info?.Text("Creator"));
    }

    private static void List(PdfDictionary info, PropertyList all)
    {
        foreach (var key in info.Keys.TakeWhile(_ => !all.IsFull))
        {
            foreach (var item in info.Items(key))
            {
                var text = item switch
                {
                    bool truth => truth ? "true" : "false",
                    long or double => Convert.ToString(item, CultureInfo.InvariantCulture),
                    _ => PdfStrings.TextOf(item),
                };
                var isDate = key is "CreationDate" or "ModDate" || text is ['D', ':', ..];
                all.Add(key, isDate && ParseDate(text) is { } date ? Dates.ToUtcText(date) : text);
            }
        }
    }

    private static DateTimeOffset? ParseDate(string? text)
    {
        const DateTimeStyles Styles = DateTimeStyles.AssumeUniversal | DateTimeStyles.AllowWhiteSpaces;
        return Dates.ParseCompact(text)
            ?? Dates.ParseIso8601(text?.Replace("D:", "", StringComparison.Ordinal))
            ?? (
                DateTimeOffset.TryParseExact(text, SpelledDates, CultureInfo.InvariantCulture, Styles, out var date)
                    ? date
                    : null
            );
    }

    // Some writers copy a PDF string into XMP with its octal escapes, mark and all.
    private static string? Unescape(string? value) =>
        value is ['\\', '3', '7', '6' or '7', '\\', '3', '7', '6' or '7', ..]
            ? PdfStrings.TextOf(PdfStrings.ReadLiteral(Encoding.Latin1.GetBytes(value)).Value)
            : value;
}
