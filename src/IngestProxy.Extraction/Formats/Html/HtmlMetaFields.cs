using System.Text.RegularExpressions;
using AngleSharp.Html.Parser.Tokens.Struct;
using IngestProxy.Extraction.Details;
using IngestProxy.Extraction.Formats.Xml;
using IngestProxy.Extraction.Reading;

namespace IngestProxy.Extraction.Formats.Html;

/// <summary>
/// The properties in a page's <c>meta</c> elements. They are kept apart until the end, since <c>title</c> outranks
/// them.
/// </summary>
internal sealed partial class HtmlMetaFields(PropertyList? all)
{
    private readonly DocumentMetadata _found = new();

    public void Add(ref StructHtmlToken meta)
    {
        string? name = null,
            item = null,
            content = null;
        for (var index = 0; index < meta.Attributes.Count; index++)
        {
            var attribute = meta.Attributes[index];
            if (attribute.Name.Memory.Span is "name" or "property" or "http-equiv")
            {
                name ??= attribute.Value.ToString();
            }
            else if (attribute.Name.Memory.Span is "itemprop" && all is not null)
            {
                item = attribute.Value.ToString();
            }
            else if (attribute.Name.Memory.Span is "content")
            {
                content = attribute.Value.ToString();
            }
        }

        all?.Add(name ?? item, content);
        if (name is null || content is null)
        {
            return;
        }

        name = name.Trim().ToLowerInvariant();
        if (name is "icbm" or "geo.position" && Position().Match(content) is { Success: true } position)
        {
            _found.Set(Field.Latitude, position.Groups[1].Value);
            _found.Set(Field.Longitude, position.Groups[2].Value);
        }
        else if (FieldOf(name) is { } field)
        {
            _found.Set(field, content);
        }
    }

    public void WriteTo(DocumentMetadata metadata)
    {
        foreach (var (field, value) in _found.Values)
        {
            metadata.Set(field, value);
        }
    }

    // RFC 2731 writes Dublin Core as "DC.title"; RDFa as "dc:title".
    private static Field? FieldOf(string name) =>
        name.Split([':', '.'], 2) switch
        {
            ["title"] => Field.Title,
            ["author"] => Field.Author,
            ["keywords"] => Field.Keywords,
            ["description"] => Field.Description,
            ["dc" or "dcterms", var element] => DublinCore.FieldOf(element),
            _ => null,
        };

    [GeneratedRegex(@"\A\s*(-?[0-9]+\.[0-9]+)[,;\s]+(-?[0-9]+\.[0-9]+)\s*\z")]
    private static partial Regex Position();
}
