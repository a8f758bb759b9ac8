using System.Globalization;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Packaging;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Ooxml;

/// <summary>Reads the core properties (ECMA-376 Part 2, 11) and the application's (Part 1, 22.2).</summary>
internal static class PackageProperties
{
    private static readonly Dictionary<string, Field> Core = new()
    {
        ["title"] = Field.Title,
        ["creator"] = Field.Author,
        ["keywords"] = Field.Keywords,
        ["description"] = Field.Description,
        ["identifier"] = Field.Identifier,
        ["lastModifiedBy"] = Field.Modifier,
        ["created"] = Field.Date,
        ["modified"] = Field.Modified,
        ["lastPrinted"] = Field.PrintDate,
    };

    public static void Read(OpcPackage package, FieldSet wanted, DocumentMetadata metadata)
    {
        if (Core.Values.Any(wanted.Contains))
        {
            ReadCore(package, metadata);
        }

        if (wanted.Contains(Field.Publisher) || wanted.Contains(Field.Pages))
        {
            ReadApplication(package, metadata);
        }

        if (metadata.All is not { } all)
        {
            return;
        }

        List(OpenCore(package), all);
        List(package.Read(PartOf(package, "custom", "docProps/custom.xml")), all);
        List(OpenApplication(package), all);
    }

    /// <summary>The count of pages that the application has stated.</summary>
    public static int? StatedPages(PackageReading reading) =>
        reading.ReadForStructure(ApplicationPart(reading.Package), ReadPages, out _);

    private static int? ReadPages(PartReader xml) =>
        xml.NextDescendant(PartReader.Document, "Pages")
        && int.TryParse(xml.ReadValue(), CultureInfo.InvariantCulture, out var pages)
        && pages > 0
            ? pages
            : null;

    private static string ApplicationPart(OpcPackage package) => PartOf(package, "extended", "docProps/app.xml");

    private static PartReader OpenCore(OpcPackage package) =>
        package.Read(package.Root.FirstOf("core-properties") ?? "docProps/core.xml");

    private static PartReader OpenApplication(OpcPackage package) => package.Read(ApplicationPart(package));

    // Transitional and strict documents spell the link differently.
    private static string PartOf(OpcPackage package, string kind, string usualName) =>
        package.Root.FirstOf($"{kind}-properties") ?? package.Root.FirstOf($"{kind}Properties") ?? usualName;

    // A custom property (Part 1, 22.3) has its name in an attribute. What is left out are tables of the parts, links
    // and a signature.
    private static void List(PartReader part, PropertyList all)
    {
        using var xml = part;
        if (!xml.NextDescendant(PartReader.Document))
        {
            return;
        }

        for (var root = xml.Enter(); !all.IsFull && xml.NextChild(root); )
        {
            if (xml.Name is "HeadingPairs" or "TitlesOfParts" or "HLinks" or "DigSig")
            {
                continue;
            }

            var name = xml["name"] ?? xml.Name;
            if (xml.Name is "property" && !xml.NextChild(xml.Enter()))
            {
                continue;
            }

            var isTruth = xml.Name is "bool";
            var value = xml.ReadValue().ToString();
            all.Add(name, isTruth ? PropertyList.NormalizeBoolean(value) : value);
        }
    }

    private static void ReadCore(OpcPackage package, DocumentMetadata metadata)
    {
        using var xml = OpenCore(package);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (!Core.TryGetValue(xml.Name, out var field))
            {
                continue;
            }

            var value = xml.ReadValue().ToString();

            // Office lists authors with semicolons.
            metadata.Set(field, field is Field.Author ? value.Split(';', 2)[0] : value);
        }
    }

    private static void ReadApplication(OpcPackage package, DocumentMetadata metadata)
    {
        using var xml = OpenApplication(package);
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name == "Company")
            {
                metadata.Set(Field.Publisher, xml.ReadValue().ToString());
            }

            if (xml.Name != "Pages")
            {
                continue;
            }

            if (int.TryParse(xml.ReadValue(), CultureInfo.InvariantCulture, out var pages) && pages > 0)
            {
                metadata.Pages = pages;
            }
        }
    }
}
