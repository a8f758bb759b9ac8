using System.Security.Cryptography;
using System.Text;
using IngestProxy.Extraction.Containers;
using IngestProxy.Extraction.Input;
using IngestProxy.Extraction.Limits;
using IngestProxy.Extraction.Markup;

namespace IngestProxy.Extraction.Packaging;

/// <summary>
/// A package as one XML file, which Office calls Flat OPC. Each <c>part</c> element holds XML or base64, and is read
/// in place.
/// </summary>
internal sealed class FlatPackage(ExtractionBudget budget) : IFileStore
{
    private readonly OrderedDictionary<string, Part> _parts = new(StringComparer.OrdinalIgnoreCase);

    public IEnumerable<string> Names => _parts.Keys;

    /// <param name="file">The whole file, in UTF-8.</param>
    /// <param name="budget">Counts the parts, and is told if the file is cut off.</param>
    public static FlatPackage Read(ReadOnlyMemory<byte> file, ExtractionBudget budget)
    {
        var package = new FlatPackage(budget);
        var name = "";
        var type = "";
        var hasEnded = false;
        while (TakeTag(ref file) is { IsEmpty: false } tag)
        {
            var element = XmlTag.LocalName(tag);
            hasEnded = tag.StartsWith((byte)'/') && tag.TrimEnd(" \t\r\n"u8).EndsWith("package"u8);
            if (element == "part")
            {
                name = Attribute(tag, "name").TrimStart('/');
                type = Attribute(tag, "contentType");
            }

            if (element is not ("xmlData" or "binaryData") || tag.EndsWith((byte)'/'))
            {
                continue;
            }

            budget.CountEntry();
            package._parts.TryAdd(name, new Part(type, TakeContent(ref file, tag), IsBase64: element == "binaryData"));
        }

        if (!hasEnded)
        {
            budget.NoteGap(Gaps.Damaged);
        }

        return package;
    }

    /// <summary>A package whose only part is a whole XML file.</summary>
    public static FlatPackage OfOnePart(string name, ReadOnlyMemory<byte> xml, ExtractionBudget budget)
    {
        var package = new FlatPackage(budget);
        package._parts.Add(name, new Part("application/xml", xml, IsBase64: false));
        return package;
    }

    public bool Contains(string name) => _parts.ContainsKey(name);

    public bool IsEncrypted(string name) => false;

    public string? ContentTypeOf(string name) => _parts.GetValueOrDefault(name)?.ContentType;

    public Stream? Open(string name)
    {
        if (!_parts.TryGetValue(name, out var part))
        {
            return null;
        }

        Stream content = new MemoryReadStream(part.Content);
        if (part.IsBase64)
        {
            content = new CryptoStream(content, new FromBase64Transform(), CryptoStreamMode.Read);
        }

        return new UnpackingStream(content, budget);
    }

    // Returns what stands between the next angle brackets, or nothing at the end of the file.
    private static ReadOnlySpan<byte> TakeTag(scoped ref ReadOnlyMemory<byte> rest)
    {
        var start = rest.Span.IndexOf((byte)'<') + 1;
        var length = start == 0 ? -1 : rest.Span[start..].IndexOf((byte)'>');
        if (length < 0)
        {
            return [];
        }

        var tag = rest.Span.Slice(start, length);
        rest = rest[(start + length + 1)..];
        return tag;
    }

    private static ReadOnlyMemory<byte> TakeContent(ref ReadOnlyMemory<byte> rest, ReadOnlySpan<byte> startTag)
    {
        var space = startTag.IndexOfAny(" \t\r\n"u8);
        var name = space < 0 ? startTag : startTag[..space];
        byte[] endTag = [.. "</"u8, .. name];
        var end = rest.Span.IndexOf(endTag);
        var content = end < 0 ? rest : rest[..end];
        rest = rest[content.Length..];
        return content;
    }

    private static string Attribute(ReadOnlySpan<byte> tag, string name) =>
        XmlTag.TryFind(tag, name, needsPrefix: false, out var value) ? Encoding.UTF8.GetString(value) : "";

    private sealed record Part(string ContentType, ReadOnlyMemory<byte> Content, bool IsBase64);
}
