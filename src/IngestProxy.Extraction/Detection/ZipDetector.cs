using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;

namespace IngestProxy.Extraction.Detection;

/// <summary>Tells the formats that live in a zip apart by their entries.</summary>
internal static class ZipDetector
{
    private const string Zip = "application/zip";
    private const string VersionHistory = "Metadata/BuildVersionHistory.plist";

    // The limit is far more than the list of parts of any real package, and little enough to stop a decompression bomb
    // at once.
    private static readonly ExtractionOptions Limits = new() { MaxInflatedBytes = 64 << 20 };

    public static string Detect(DocumentInput input)
    {
        var zip = new BoundedZip(input.Bytes, new ExtractionBudget(Limits));
        try
        {
            return DeclaredType(zip)
                ?? PackageType.Of(new OpcPackage(zip))
                ?? DetectIWork(zip)
                ?? DetectByManifest(zip)
                ?? DetectBundle(zip)
                ?? Zip;
        }
        catch (ExtractionException fault) when (fault.Failure is ExtractionFailure.LimitExceeded)
        {
            return PackageType.ByUsualNames(zip) ?? Zip;
        }
    }

    // OpenDocument, EPUB and their like name their own type.
    private static string? DeclaredType(BoundedZip zip)
    {
        var type = ReadStart(zip, "mimetype", 128).Trim('\uFEFF', ' ', '\r', '\n', '\t').ToLowerInvariant();
        if (type.Split('/') is not ["application" or "image" or "model", { Length: > 0 } subtype])
        {
            return null;
        }

        var isValid = subtype.All(character =>
            char.IsAsciiLetterOrDigit(character) || character is '.' or '+' or '-' or '_'
        );
        return isValid ? type : null;
    }

    private static string? DetectByManifest(BoundedZip zip)
    {
        using var xml = new PartReader(() => zip.Open("META-INF/manifest.xml"));
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml["full-path"] == "/" && xml["media-type"] is { } type && IsOpenDocumentType(type))
            {
                return type;
            }
        }

        var container = ReadStart(zip, "META-INF/container.xml", 2048);
        return container.Contains("application/oebps-package+xml", StringComparison.Ordinal)
            ? "application/epub+zip"
            : null;
    }

    private static bool IsOpenDocumentType(string type) =>
        type.StartsWith("application/vnd.oasis.", StringComparison.Ordinal)
        || type.StartsWith("application/vnd.sun.xml.", StringComparison.Ordinal);

    private static bool IsKeynoteSlide(string name) =>
        name.StartsWith("Index/Slide", StringComparison.Ordinal)
        || name.StartsWith("Index/MasterSlide", StringComparison.Ordinal);

    private static string? DetectIWork(BoundedZip zip)
    {
        if (zip.Contains("buildVersionHistory.plist") && (zip.Contains("index.apxl") || zip.Contains("index.xml")))
        {
            using var xml = new PartReader(() => zip.Open("index.apxl") ?? zip.Open("index.xml"));
            var rootNamespace = xml.NextDescendant(PartReader.Document) ? xml.RootNamespace : null;
            return rootNamespace switch
            {
                null => "application/x-tika-iworks-protected",
                "http://developer.apple.com/namespaces/keynote2" => "application/vnd.apple.keynote",
                "http://developer.apple.com/namespaces/ls" => "application/vnd.apple.numbers",
                "http://developer.apple.com/namespaces/sl" => "application/vnd.apple.pages",
                _ => "application/vnd.apple.iwork",
            };
        }

        // Since 2013 only a presentation can be told by its entries, unless the bundle's own folder was zipped too.
        if (zip.Contains(VersionHistory) && Any(zip, IsKeynoteSlide))
        {
            return "application/vnd.apple.keynote.13";
        }

        if (AnyEndsWith(zip, ".key/" + VersionHistory))
        {
            return "application/vnd.apple.keynote.18";
        }

        if (AnyEndsWith(zip, ".numbers/" + VersionHistory))
        {
            return "application/vnd.apple.numbers.18";
        }

        return AnyEndsWith(zip, ".pages/" + VersionHistory) ? "application/vnd.apple.pages.18" : null;
    }

    private static string? DetectBundle(BoundedZip zip)
    {
        if (zip.Contains("AndroidManifest.xml"))
        {
            return "application/vnd.android.package-archive";
        }

        if (zip.Contains("META-INF/MANIFEST.MF"))
        {
            if (Any(zip, name => name.StartsWith("WEB-INF/", StringComparison.Ordinal)))
            {
                return "application/x-tika-java-web-archive";
            }

            return zip.Contains("META-INF/application.xml")
                ? "application/x-tika-java-enterprise-archive"
                : "application/java-archive";
        }

        if (zip.Contains("Payload/") && AnyEndsWith(zip, ".app/Info.plist"))
        {
            return "application/x-itunes-ipa";
        }

        var topLevel = zip.Entries.Where(entry => !entry.Name.Contains('/')).Take(2).ToList();
        var isKmz = topLevel.Count == 1 && topLevel[0].Name.EndsWith(".kml", StringComparison.OrdinalIgnoreCase);
        return isKmz ? "application/vnd.google-earth.kmz" : null;
    }

    private static bool Any(BoundedZip zip, Func<string, bool> test) => zip.Entries.Any(entry => test(entry.Name));

    private static bool AnyEndsWith(BoundedZip zip, string end) =>
        Any(zip, name => name.EndsWith(end, StringComparison.Ordinal));

    private static string ReadStart(BoundedZip zip, string name, int length)
    {
        using var entry = zip.Open(name);
        if (entry is null)
        {
            return "";
        }

        var start = new byte[length];
        return Encoding.UTF8.GetString(start, 0, entry.ReadAtLeast(start, length, throwOnEndOfStream: false));
    }
}
