using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>Derives a package's media type from the content type of its main part.</summary>
internal static class PackageType
{
    private const string Document = Prefix + ".wordprocessingml.document";
    private const string Workbook = Prefix + ".spreadsheetml.sheet";
    private const string Presentation = Prefix + ".presentationml.presentation";
    private const string Prefix = "application/vnd.openxmlformats-officedocument";

    public static bool IsDocument(string type) =>
        type
            is Document
                or Prefix + ".wordprocessingml.template"
                or "application/vnd.ms-word.document.macroenabled.12"
                or "application/vnd.ms-word.template.macroenabled.12";

    public static bool IsWorkbook(string type) =>
        type
            is Workbook
                or Prefix + ".spreadsheetml.template"
                or "application/vnd.ms-excel.sheet.macroenabled.12"
                or "application/vnd.ms-excel.template.macroenabled.12"
                or "application/vnd.ms-excel.addin.macroenabled.12";

    public static bool IsPresentation(string type) =>
        type
            is Presentation
                or Prefix + ".presentationml.template"
                or Prefix + ".presentationml.slideshow"
                or Prefix + ".presentationml.slide"
                or "application/vnd.ms-powerpoint.presentation.macroenabled.12"
                or "application/vnd.ms-powerpoint.template.macroenabled.12"
                or "application/vnd.ms-powerpoint.slideshow.macroenabled.12"
                or "application/vnd.ms-powerpoint.slide.macroenabled.12"
                or "application/vnd.ms-powerpoint.addin.macroenabled.12";

    /// <returns>Null for a zip that is no package.</returns>
    public static string? Of(OpcPackage package)
    {
        if (package.Root.FirstOf("documentsequence") is not null)
        {
            return "model/vnd.dwfx+xps";
        }

        if (package.Root.FirstOf("fixedrepresentation") is not null)
        {
            return "application/vnd.ms-xpsdocument";
        }

        return FromContentType(MainContentType(package))
            ?? ByUsualNames(package.Parts)
            ?? (package.Parts.Contains(OpcPackage.ContentTypes) ? "application/x-tika-ooxml" : null);
    }

    /// <summary>
    /// Tells the type by the usual names of the main parts, for a package that has lost its list of content types.
    /// </summary>
    public static string? ByUsualNames(IFileStore zip)
    {
        if (zip.Contains("word/document.xml"))
        {
            return Document;
        }

        if (zip.Contains("xl/workbook.xml") || zip.Contains("xl/worksheets/sheet1.xml"))
        {
            return Workbook;
        }

        if (zip.Contains("xl/workbook.bin"))
        {
            return "application/vnd.ms-excel.sheet.binary.macroenabled.12";
        }

        return zip.Contains("ppt/presentation.xml") || zip.Contains("ppt/slides/slide1.xml") ? Presentation : null;
    }

    private static string? MainContentType(OpcPackage package)
    {
        if (package.DeclaredMainPart is { } main)
        {
            return package.ContentTypeOf(main);
        }

        using var xml = package.Read(OpcPackage.ContentTypes);
        while (xml.NextDescendant(PartReader.Document, "Override"))
        {
            if (xml.Peek("ContentType").Contains(".main", StringComparison.Ordinal))
            {
                return xml["ContentType"];
            }
        }

        return null;
    }

    private static string? FromContentType(string? contentType)
    {
        var type = contentType?.ToLowerInvariant();
        if (type == Prefix + ".thememanager+xml")
        {
            return Prefix;
        }

        if (type is null || !type.StartsWith("application/vnd.", StringComparison.Ordinal))
        {
            return null;
        }

        var end = type.LastIndexOf(".main", StringComparison.Ordinal);
        if (end < 0)
        {
            return null;
        }

        var macros = type.IndexOf(".macroenabled", StringComparison.Ordinal);
        return macros < 0 ? type[..end] : type[..macros] + ".macroenabled.12";
    }
}
