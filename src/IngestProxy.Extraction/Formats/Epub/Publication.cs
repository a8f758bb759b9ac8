using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Markup;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Epub;

/// <summary>
/// What a book's package document (EPUB 3.3, section 5) says. It lists only files that are in the zip.
/// </summary>
internal sealed class Publication
{
    private readonly BoundedZip _zip;
    private readonly HashSet<string> _encrypted = new(StringComparer.OrdinalIgnoreCase);

    public Publication(BoundedZip zip, DocumentMetadata metadata)
    {
        _zip = zip;
        ReadEncryption();
        if (FindPackageDocument() is not { } path)
        {
            return;
        }

        var items = new Dictionary<string, string>();
        var order = new List<string>();
        using var xml = new PartReader(() => zip.Open(path));
        while (xml.NextDescendant(PartReader.Document))
        {
            if (xml.Name is "metadata")
            {
                ReadMetadata(xml, metadata);
                continue;
            }

            if (xml.Name is "itemref" && xml["idref"] is { } reference)
            {
                order.Add(reference);
            }

            if (xml.Name is not "item" || xml["id"] is not { } id || Resolve(path, xml["href"]) is not { } name)
            {
                continue;
            }

            if (items.TryAdd(id, name) && MayHoldText(xml["media-type"] ?? ""))
            {
                Resources.Add(name);
            }
        }

        LacksPages = xml.IsDamaged || !order.TrueForAll(items.ContainsKey);
        Spine.AddRange(order.Select(items.GetValueOrDefault).OfType<string>().Distinct());
    }

    /// <summary>The pages, in reading order.</summary>
    public List<string> Spine { get; } = [];

    /// <summary>The files that may hold text, in or out of the spine.</summary>
    public List<string> Resources { get; } = [];

    /// <summary>Whether the spine is cut off, or names a page that is not in the zip.</summary>
    public bool LacksPages { get; }

    public bool IsEncrypted(string name) => _encrypted.Contains(name);

    private static bool MayHoldText(string type) =>
        type is "application/xhtml+xml" or "text/html" or "text/plain" or "application/pdf"
        || (type.StartsWith("image/", StringComparison.Ordinal) && type is not "image/svg+xml");

    // Tika keeps the first of several authors, contributors or subjects, and the last of anything else.
    private static void ReadMetadata(PartReader xml, DocumentMetadata metadata)
    {
        var found = new Dictionary<Field, string>();
        for (var scope = xml.Enter(); xml.NextDescendant(scope); )
        {
            var isModified = xml["property"] is "dcterms:modified" || xml["event"] is "modification";
            if ((isModified ? Field.Modified : DublinCore.FieldOf(xml.Name.ToLowerInvariant())) is not { } field)
            {
                if (metadata.All is { } all)
                {
                    ListOther(xml, all);
                }

                continue;
            }

            var name = xml["property"] ?? xml.Name;
            var value = xml.ReadValue().Trim().ToString();
            metadata.All?.Add(name, value);
            if (field is Field.Author or Field.Contributor or Field.Keywords)
            {
                metadata.Set(field, value);
            }
            else if (value.Length > 0)
            {
                found[field] = value;
            }
        }

        foreach (var (field, value) in found)
        {
            metadata.SetAsWritten(field, value);
        }
    }

    // EPUB 2 gives a name and a content as attributes, and EPUB 3 a property with its text.
    private static void ListOther(PartReader xml, PropertyList all)
    {
        if (xml.Name is "language")
        {
            all.Add(xml.Name, xml.ReadValue().ToString());
        }
        else if (xml.Name is "meta")
        {
            all.Add(xml["name"] ?? xml["property"], xml["content"] ?? xml.ReadValue().ToString());
        }
    }

    private string? FindPackageDocument()
    {
        using var container = new PartReader(() => _zip.Open("META-INF/container.xml"));
        return (container.NextDescendant(PartReader.Document, "rootfile") ? Resolve("", container["full-path"]) : null)
            ?? _zip.Entries.FirstOrDefault(entry =>
                entry.Name.EndsWith(".opf", StringComparison.OrdinalIgnoreCase)
            )?.Name;
    }

    // 4.2.6.3.2. Books without any rights management list their obfuscated fonts here.
    private void ReadEncryption()
    {
        using var xml = new PartReader(() => _zip.Open("META-INF/encryption.xml"));
        while (xml.NextDescendant(PartReader.Document, "CipherReference"))
        {
            if (Resolve("", xml["URI"]) is { } name)
            {
                _encrypted.Add(name);
            }
        }
    }

    private string? Resolve(string source, string? address)
    {
        if (address is null)
        {
            return null;
        }

        var root = new Uri("book://root/");
        var folder = string.Join('/', source.Split('/').Select(Uri.EscapeDataString));
        if (!Uri.TryCreate(root, folder, out var origin) || !Uri.TryCreate(origin, address, out var target))
        {
            return null;
        }

        if (!root.IsBaseOf(target))
        {
            return null;
        }

        var name = Uri.UnescapeDataString(target.AbsolutePath).TrimStart('/');
        var asWritten = source[..(source.LastIndexOf('/') + 1)] + address;
        return _zip.Contains(name) ? name
            : _zip.Contains(asWritten) ? asWritten
            : null;
    }
}
