using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>Turns the mappings in a request into what the cluster stores, and those in its answers back.</summary>
/// <param name="dropsTypeNames">Whether a mapping may name a type, as those of Elasticsearch 2 do.</param>
internal sealed class MappingTranslator(bool dropsTypeNames)
{
    public const string MappingsKey = "mappings";
    private const string SettingsKey = "settings";

    // How deep a mapping lies in the list of templates, which is the deepest answer.
    private const int MaxMappingDepth = 5;

    /// <summary>Translates the <c>mappings</c> and <c>settings</c> of an index or a template, in place.</summary>
    /// <returns>Whether anything was changed.</returns>
    /// <exception cref="IngestException">An attachment field or one of its settings is wrong.</exception>
    public bool TranslateDefinition(MapValue definition)
    {
        var holder = definition["template"] as MapValue ?? definition;
        var given = holder[MappingsKey] as MapValue;
        var mappings = Modernized(given ?? new MapValue());
        var record = AttachmentRecord.Read(mappings);
        if (holder[SettingsKey] is MapValue settings)
        {
            AttachmentSettings.Take(settings, record.Settings);
        }

        AttachmentSettings.Of(record.Settings); // Throws if a setting is wrong.
        AttachmentMapping.ToStored(mappings, record);
        if (!record.IsEmpty)
        {
            record.WriteTo(mappings);
        }

        if (given is not null || !record.IsEmpty)
        {
            holder[MappingsKey] = mappings;
        }

        return !record.IsEmpty || (dropsTypeNames && given is not null);
    }

    /// <summary>Rewrites mappings that are spelled as for Elasticsearch 2.</summary>
    /// <returns>A rewritten copy, or the same object if old request shapes are not accepted.</returns>
    public MapValue Modernized(MapValue mappings)
    {
        if (!dropsTypeNames)
        {
            return mappings;
        }

        var untyped = (OldSpellings.WithoutType(mappings) ?? mappings).Copy();
        OldSpellings.Translate(untyped);
        return untyped;
    }

    /// <summary>Whether a change adds to the record, or would replace the <c>_meta</c> that holds it.</summary>
    public static bool AffectsRecord(MapValue change) =>
        AttachmentMapping.ToStored(change.Copy(), new AttachmentRecord())
        || change[AttachmentRecord.MetaKey] is MapValue;

    /// <summary>
    /// Translates a change for one index. The cluster replaces <c>_meta</c> whole, so the index's record is sent again.
    /// </summary>
    /// <param name="change">The body of <c>PUT _mapping</c>.</param>
    /// <param name="current">The mappings that the index has now.</param>
    public static MapValue TranslateChange(MapValue change, Value? current)
    {
        var extended = change.Copy();
        var record = AttachmentRecord.Read(current);
        AttachmentMapping.ToStored(extended, record);
        if (record.IsEmpty)
        {
            return extended;
        }

        extended[AttachmentRecord.MetaKey] ??= (current as MapValue)?[AttachmentRecord.MetaKey];
        record.WriteTo(extended);
        return extended;
    }

    /// <summary>Shows each mapping in an answer as it was written, in place.</summary>
    /// <param name="answer">The cluster's answer.</param>
    /// <param name="showsSettings">Whether the answer is of a kind that holds settings.</param>
    /// <param name="flatSettings">Whether the settings have dotted names.</param>
    public static void Restore(Value answer, bool showsSettings, bool flatSettings)
    {
        foreach (var holder in HoldersOfRecords(answer, depth: 0).ToList())
        {
            var record = AttachmentMapping.ToOriginal((MapValue)holder[MappingsKey]!);
            if (!showsSettings || record.Settings.Count == 0)
            {
                continue;
            }

            holder[SettingsKey] ??= new MapValue();
            AttachmentSettings.PutBack(record.Settings, (MapValue)holder[SettingsKey]!, flatSettings);
        }
    }

    private static IEnumerable<MapValue> HoldersOfRecords(Value value, int depth)
    {
        if (
            value is MapValue holder
            && holder.Find(MappingsKey, AttachmentRecord.MetaKey, AttachmentRecord.Key) is MapValue
        )
        {
            return [holder];
        }

        if (depth == MaxMappingDepth)
        {
            return [];
        }

        IEnumerable<Value> inside = value switch
        {
            MapValue map => map.Select(member => member.Value),
            ListValue list => list,
            _ => [],
        };
        return inside.SelectMany(inner => HoldersOfRecords(inner, depth + 1));
    }
}
