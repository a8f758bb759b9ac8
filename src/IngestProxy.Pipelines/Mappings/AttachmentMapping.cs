using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>Turns fields of type <c>attachment</c> into objects that a cluster knows, and back.</summary>
internal static class AttachmentMapping
{
    public const string ContentKey = "_content";
    public const string Type = "attachment";
    public const string ErrorType = "mapper_parsing_exception";
    private const string PropertiesKey = "properties";

    /// <summary>The sub-fields, with their default types.</summary>
    public static IReadOnlyList<(string Name, string Type)> SubFields { get; } =
    [
        ("content", "text"),
        ("title", "text"),
        ("author", "text"),
        ("keywords", "text"),
        ("name", "text"),
        ("date", "date"),
        ("content_type", "text"),
        ("content_length", "integer"),
        ("language", "text"),
    ];

    /// <summary>Replaces each attachment field, and adds what it was to <paramref name="record"/>.</summary>
    /// <returns>Whether there was any attachment field.</returns>
    /// <exception cref="IngestException">A field has an option or a sub-field that the type does not have.</exception>
    public static bool ToStored(MapValue mappings, AttachmentRecord record)
    {
        var found = FieldsOf(mappings, "").Where(field => field.Mapping["type"]?.AsText() == Type).ToList();
        foreach (var (path, parent, key, mapping) in found)
        {
            parent[key] = ToObject(path, key, mapping);

            // A later request adds to what an earlier one said, as it does for any field.
            record.Fields[path] = record.Fields.TryGetValue(path, out var earlier)
                ? earlier.Merge(mapping.Copy())
                : mapping;
        }

        if (found.Count > 0)
        {
            OldSpellings.Translate(mappings);
        }

        return found.Count > 0;
    }

    /// <summary>Puts the fields back as they were written, and removes the record from the mappings.</summary>
    public static AttachmentRecord ToOriginal(MapValue mappings)
    {
        var record = AttachmentRecord.Read(mappings);
        foreach (var (path, parent, key, _) in FieldsOf(mappings, "").ToList())
        {
            if (record.Fields.TryGetValue(path, out var original))
            {
                parent[key] = original;
            }
        }

        var meta = (MapValue)mappings[AttachmentRecord.MetaKey]!;
        meta.Remove(AttachmentRecord.Key);
        if (meta.Count == 0)
        {
            mappings.Remove(AttachmentRecord.MetaKey);
        }

        return record;
    }

    public static IngestException Malformed(string reason, IngestException? cause = null) =>
        new(ErrorType, reason, cause);

    // Lists the fields at any depth, also inside nested fields, each before the fields inside it.
    private static IEnumerable<MappedField> FieldsOf(MapValue mapping, string prefix)
    {
        if (mapping[PropertiesKey] is not MapValue parent)
        {
            yield break;
        }

        foreach (var (key, value) in parent)
        {
            if (value is not MapValue fieldMapping)
            {
                continue;
            }

            yield return new MappedField(prefix + key, parent, key, fieldMapping);
            foreach (var inner in FieldsOf(fieldMapping, $"{prefix}{key}."))
            {
                yield return inner;
            }
        }
    }

    private static MapValue ToObject(string path, string name, MapValue mapping)
    {
        // "path" chose between two ways of naming sub-fields, of which only the full one is left.
        var unknown = mapping.Keys.FirstOrDefault(option => option is not ("type" or "fields" or "copy_to" or "path"));
        if (unknown is not null)
        {
            throw Malformed(
                $"unknown parameter [{unknown}] on mapper [{path}] of type [{Type}]; set it on a sub-field, in [fields]"
            );
        }

        var properties = new MapValue();
        foreach (var (subField, type) in SubFields)
        {
            properties[subField] = new MapValue { ["type"] = type };
        }

        ((MapValue)properties["content"]!)["copy_to"] = mapping["copy_to"];
        foreach (var (subField, options) in mapping["fields"] as MapValue ?? [])
        {
            // The plugin's first versions named the text after the field itself.
            var targetName = properties[subField] is null && subField == name ? "content" : subField;
            if (properties[targetName] is not MapValue target)
            {
                throw Malformed(
                    $"field [{path}] of type [{Type}] has no sub-field [{subField}]; "
                        + $"it has [{string.Join(", ", properties.Keys)}]"
                );
            }

            if (options is not MapValue given)
            {
                throw Malformed($"the mapping of [{path}.{subField}] must be an object");
            }

            target.Merge(given.Copy());
        }

        // The cluster refuses text where it expects an object. So a file that the proxy has not read cannot be stored,
        // whether it is the field's own value or its _content.
        properties[ContentKey] = new MapValue { ["type"] = "object", ["dynamic"] = false };
        return new MapValue
        {
            ["type"] = "object",
            ["dynamic"] = false,
            [PropertiesKey] = properties,
        };
    }

    // Mapping is the value of Parent[Key], and Path is the field's full name.
    private readonly record struct MappedField(string Path, MapValue Parent, string Key, MapValue Mapping);
}
