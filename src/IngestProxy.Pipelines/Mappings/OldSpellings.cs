using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>The mappings of Elasticsearch 2, for which the attachment type was written.</summary>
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
        // Its sub-fields have their types only once it has become an object.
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

        foreach (
            var (_, field) in (mapping["properties"] as MapValue ?? []).Concat(mapping["fields"] as MapValue ?? [])
        )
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
    public static MapValue? WithoutType(MapValue mappings) =>
        mappings.Count == 1
        && mappings.Single() is { Key: [not '_', ..] name, Value: MapValue typed }
        && !RootKeys.Contains(name)
            ? typed
            : null;
}
