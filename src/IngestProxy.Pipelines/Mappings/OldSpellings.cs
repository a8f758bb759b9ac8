using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>Translates the mappings of Elasticsearch 2, for which the attachment type was written.</summary>
internal static class OldSpellings
{
    // What the top of a mapping may hold, beside names that start with an underscore.
    // csharpier-ignore
    private static readonly HashSet<string> RootKeys =
    [
        "properties", "dynamic", "dynamic_templates", "dynamic_date_formats", "date_detection", "numeric_detection",
        "runtime", "enabled", "subobjects", "derived",
    ];

    /// <summary>
    /// Rewrites <c>string</c>, <c>store: yes</c> and <c>index: no</c> and their kind, in a mapping and all its fields.
    /// </summary>
    public static void Translate(MapValue mapping)
    {
        // The sub-fields of an attachment field have their types only once the field has become an object.
        if (mapping["type"]?.AsText() == AttachmentMapping.Type)
        {
            return;
        }

        var index = mapping["index"]?.AsText();
        if (mapping["type"]?.AsText() is "string" or "text" && index == "not_analyzed")
        {
            mapping["type"] = "keyword";
        }
        else if (mapping["type"]?.AsText() == "string")
        {
            mapping["type"] = "text";
        }

        if (index is "no" or "analyzed" or "not_analyzed")
        {
            mapping["index"] = index != "no";
        }

        if (mapping["store"]?.AsText() is "yes" or "no")
        {
            mapping["store"] = mapping["store"]!.AsText() == "yes";
        }

        var properties = mapping["properties"] as MapValue ?? [];
        var subFields = mapping["fields"] as MapValue ?? [];
        foreach (var (_, field) in properties.Concat(subFields))
        {
            if (field is MapValue inner)
            {
                Translate(inner);
            }
        }
    }

    /// <returns>
    /// The mapping below its type's name; null if it has none. A name that starts with an underscore is never a type.
    /// </returns>
    public static MapValue? WithoutType(MapValue mappings)
    {
        if (mappings.Count != 1)
        {
            return null;
        }

        var (name, value) = mappings.Single();
        var isTypeName = name.Length > 0 && name[0] != '_' && !RootKeys.Contains(name);
        return isTypeName ? value as MapValue : null;
    }
}
