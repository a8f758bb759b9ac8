using System.Text;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Mappings;

/// <summary>
/// What the proxy keeps in a mapping's <c>_meta</c>: each attachment field as it was written, by its path, and the
/// index settings that the cluster would refuse. A field's mapping is a string, so that templates merge the record
/// field by field and no deeper. See docs/mapping.md.
/// </summary>
internal sealed class AttachmentRecord
{
    public const string MetaKey = "_meta";
    public const string Key = "ingest_proxy";

    /// <summary>
    /// The version of this layout. Indices hold it for good, so it is never changed, only followed by another.
    /// </summary>
    private const int Format = 1;

    private const string FormatKey = "format";
    private const string FieldsKey = "attachments";
    private const string SettingsKey = "settings";

    /// <summary>The original mappings, by the path of their field.</summary>
    public OrderedDictionary<string, MapValue> Fields { get; } = [];

    /// <summary>The settings below <c>index.mapping.attachment</c>, by the last part of their name.</summary>
    public MapValue Settings { get; } = new();

    public bool IsEmpty => Fields.Count == 0 && Settings.Count == 0;

    /// <summary>Reads the records of several mappings into one.</summary>
    /// <param name="mappings">The mappings. Later ones override earlier ones, as templates do.</param>
    /// <exception cref="IngestException">A record was stored in a later format.</exception>
    public static AttachmentRecord Read(params IEnumerable<Value?> mappings)
    {
        var record = new AttachmentRecord();
        foreach (var stored in mappings.Select(mapping => (mapping as MapValue)?.Find(MetaKey, Key)).OfType<MapValue>())
        {
            if (stored[FormatKey] is not NumberValue { Int64: Format })
            {
                throw IngestException.IllegalArgument(
                    $"the attachment fields of this mapping were stored by a newer ingest-proxy, "
                        + $"in format {stored[FormatKey]}; upgrade this proxy"
                );
            }

            foreach (var (path, json) in stored[FieldsKey] as MapValue ?? [])
            {
                record.Fields[path] = JsonReader.ReadObject(Encoding.UTF8.GetBytes(json.AsText() ?? ""));
            }

            foreach (var (name, value) in stored[SettingsKey] as MapValue ?? [])
            {
                record.Settings[name] = value;
            }
        }

        return record;
    }

    /// <summary>Puts the record beside the user's own keys.</summary>
    public void WriteTo(MapValue mappings)
    {
        var fields = new MapValue();
        foreach (var (path, original) in Fields)
        {
            fields[path] = original.ToString();
        }

        var meta = mappings[MetaKey] as MapValue ?? new MapValue();
        meta[Key] = new MapValue
        {
            [FormatKey] = Format,
            [FieldsKey] = fields.Count > 0 ? fields : null,
            [SettingsKey] = Settings.Count > 0 ? Settings : null,
        };
        mappings[MetaKey] = meta;
    }
}
