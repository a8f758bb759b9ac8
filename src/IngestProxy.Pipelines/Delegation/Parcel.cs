using System.Globalization;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>
/// One document packed for <c>_simulate</c>. Only what the steps changed is taken back, so the rest keeps its spelling and its
/// type, and a large value that they cannot read never travels.
/// </summary>
internal sealed class Parcel
{
    private const string CarrierKey = "_ingest_proxy_carried";
    private const string IngestKey = "_ingest";
    private const int LargeBytes = 2048;

    // Stands for a value that was left out. No step reads it, so its text does not matter.
    private const string LeftOut = "_ingest_proxy_left_out";

    private readonly IngestDocument _document;
    private readonly MapValue _source;
    private readonly MapValue _ingest = new();

    public Parcel(IngestDocument document, ReadSet reads)
    {
        _document = document;
        _source = (MapValue)Pack(document.Source, "", reads);

        // The cluster's own timestamp is a date, which JSON could not give it.
        foreach (var (key, value) in document.Ingest)
        {
            if (reads.MentionsIngest && key != IngestDocument.TimestampKey) _ingest[key] = Pack(value, $"{IngestKey}.{key}.", reads);
        }

        var sent = _source.Copy();
        if (_ingest.Count > 0) sent[CarrierKey] = _ingest;
        foreach (var (key, value) in document.Metadata) Entry[key] = value is NullValue or MapValue ? null : value;
        Entry["_source"] = sent;
    }

    /// <summary>For the request's <c>docs</c>.</summary>
    public MapValue Entry { get; } = new();

    public IEnumerable<string> CarriedKeys => _ingest.Keys;

    public bool IsWithoutId => Entry[MetadataKeys.Id] is null;

    /// <summary>
    /// The steps that make the simulated document what a real one would be. They depend only on the two properties above.
    /// </summary>
    public IEnumerable<StepDefinition> Prelude()
    {
        // The cluster makes up an id, and _ingest values cannot be sent but in the source.
        if (IsWithoutId) yield return Remove(MetadataKeys.Id);
        foreach (var key in CarriedKeys)
        {
            if (key == IngestDocument.PipelineKey) yield return Remove($"{IngestKey}.{key}");
            yield return new("rename", new MapValue { ["field"] = $"{CarrierKey}.{key}", ["target_field"] = $"{IngestKey}.{key}" });
        }

        if (_ingest.Count > 0) yield return Remove(CarrierKey);
    }

    /// <param name="state">A result's <c>doc</c>.</param>
    /// <param name="except">The <c>_ingest</c> values that stay as they are.</param>
    public void Unpack(MapValue state, IReadOnlyList<string>? except = null)
    {
        Patch(_document.Source, _source, state["_source"] as MapValue ?? new MapValue());
        if (state[IngestKey] is MapValue ingest)
        {
            // The cluster has its own of these, and takes the pipeline's name away at the end.
            foreach (var key in (string[])[IngestDocument.TimestampKey, IngestDocument.PipelineKey, .. except ?? []])
            {
                ingest[key] = _ingest[key];
            }

            Patch(_document.Ingest, _ingest, ingest);
        }

        // Metadata comes back as text, and with the cluster's defaults for what was not sent.
        foreach (var key in MetadataKeys.All)
        {
            var returned = state[key]?.AsText() ?? state[key]?.ToString();
            var sent = Entry[key]?.AsText() ?? Entry[key]?.ToString();
            if (returned != sent && (returned is not null || key is MetadataKeys.Id or MetadataKeys.Routing))
            {
                _document.Metadata[key] = ReadMetadata(key, returned);
            }
        }
    }

    private static StepDefinition Remove(string field) => new("remove", new MapValue { ["field"] = field, ["ignore_missing"] = true });

    private static Value ReadMetadata(string key, string? text) => text switch
    {
        not null when MetadataKeys.IsNumeric(key) && long.TryParse(text, CultureInfo.InvariantCulture, out var number) => number,
        ['{', .. var entries, '}'] when key == MetadataKeys.DynamicTemplates => new MapValue(new OrderedDictionary<string, Value>(
            from entry in entries.Split(", ", StringSplitOptions.RemoveEmptyEntries)
            let parts = entry.Split('=', 2)
            select KeyValuePair.Create(parts[0], (Value)parts[^1]))),
        _ => text,
    };

    // A copy, so that what was sent can be compared with what comes back. Paths end with a dot; a list's items share its path.
    private static Value Pack(Value value, string path, ReadSet reads)
    {
        switch (value)
        {
            case TextValue or BytesValue when SizeOf(value) >= LargeBytes && !reads.MayRead(path):
                return LeftOut;
            case MapValue { UnopenedJson: null or { Length: >= LargeBytes } } map:
                var members = new MapValue();
                foreach (var (key, member) in map) members[key] = Pack(member, $"{path}{key}.", reads);
                return members;
            case ListValue { UnopenedJson: null or { Length: >= LargeBytes } } list:
                return new ListValue(list.Select(item => Pack(item, path, reads)));
            default:
                return value.Copy();
        }
    }

    private static int SizeOf(Value value) => value switch
    {
        BytesValue bytes => bytes.Bytes.Length,
        TextValue { Json: { } json } => json.Length,
        _ => ((TextValue)value).Length,
    };

    // In place, because a foreach's item is reachable both through _ingest._value and through its list.
    private static void Patch(MapValue held, MapValue sent, MapValue returned)
    {
        foreach (var key in sent.Keys.Where(key => returned[key] is null)) held.Remove(key);
        foreach (var (key, value) in returned) held[key] = Patched(held[key], sent[key], value);
    }

    private static Value? Patched(Value? held, Value? sent, Value returned)
    {
        if (sent is not null && sent.SameAs(returned)) return held;
        switch (held, sent, returned)
        {
            case (MapValue map, MapValue before, MapValue after):
                Patch(map, before, after);
                return map;
            case (ListValue list, ListValue before, ListValue after) when list.Count == before.Count && before.Count == after.Count:
                for (var at = 0; at < list.Count; at++) list[at] = Patched(list[at], before[at], after[at])!;
                return list;
            default:
                return returned;
        }
    }
}
