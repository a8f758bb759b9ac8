using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>Turns the mappings in a request into what the cluster stores, and those in its answers back.</summary>
/// <param name="dropsTypeNames">Whether a mapping may name a type, as those of Elasticsearch 2 do.</param>
internal sealed class MappingTranslator(bool dropsTypeNames)
{
    public const string MappingsKey = "mappings";
    private const string SettingsKey = "settings";

    // In the list of templates, which is the deepest answer.
    private const int DeepestMapping = 5;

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

        AttachmentSettings.Of(record.Settings);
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

    /// <returns>The same object, if old request shapes are not accepted.</returns>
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
    /// A change as one index must get it. The cluster replaces <c>_meta</c> whole, so its record is sent again.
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
    /// <param name="answer">The cluster's.</param>
    /// <param name="showsSettings">Whether the answer is of a kind that holds settings.</param>
    /// <param name="flatSettings">Whether those have dotted names.</param>
    public static void Restore(Value answer, bool showsSettings, bool flatSettings)
    {
        foreach (var holder in HoldersOfRecords(answer, depth: 0).ToList())
        {
            var record = AttachmentMapping.ToOriginal((MapValue)holder[MappingsKey]!);
            if (!showsSettings || record.Settings.Count == 0)
            {
                continue;
            }

            AttachmentSettings.PutBack(
                record.Settings,
                (MapValue)(holder[SettingsKey] ??= new MapValue()),
                flatSettings
            );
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

        if (depth == DeepestMapping)
        {
            return [];
        }

        var inside = (value as MapValue)?.Select(member => member.Value) ?? value as ListValue ?? [];
        return inside.SelectMany(inner => HoldersOfRecords(inner, depth + 1));
    }
}
