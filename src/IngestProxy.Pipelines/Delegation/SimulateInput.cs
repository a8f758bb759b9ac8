using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>
/// One document as it is sent to <c>_simulate</c>. It is a copy, so that it can be compared with what comes back.
/// </summary>
internal sealed class SimulateInput
{
    // The call has no place for _ingest values, so they travel in this field of the source.
    private const string CarrierKey = "_ingest_proxy_carried";
    private const int LargeBytes = 2048; // Only a value of this size is worth a placeholder.

    private readonly ReadSet _reads;

    /// <param name="document">The document to copy. It is not changed.</param>
    /// <param name="reads">What the steps may read.</param>
    /// <param name="usePlaceholders">Whether a large value that the steps cannot read stays behind.</param>
    public SimulateInput(IngestDocument document, ReadSet reads, bool usePlaceholders)
    {
        _reads = reads;
        Source = (MapValue)ToSend(document.Source, "");
        foreach (var (key, value) in document.Ingest)
        {
            // The cluster's own timestamp is a date, which JSON could not give it.
            var isCarried = reads.MentionsIngest && key != IngestDocument.TimestampKey;
            if (isCarried)
            {
                Ingest[key] = ToSend(value, $"_ingest.{key}.");
            }
        }

        foreach (var (key, value) in document.Metadata)
        {
            Entry[key] = value is NullValue or MapValue ? null : value;
        }

        var sourceWithCarrier = Source.Copy();
        if (Ingest.Count > 0)
        {
            sourceWithCarrier[CarrierKey] = Ingest;
        }

        Entry["_source"] = sourceWithCarrier;

        Value ToSend(Value value, string path) => usePlaceholders ? WithPlaceholders(value, path) : value.Copy();
    }

    /// <summary>The document's entry in the <c>docs</c> of the request.</summary>
    public MapValue Entry { get; } = new();

    /// <summary>The source that the steps start from.</summary>
    public MapValue Source { get; }

    /// <summary>The <c>_ingest</c> values that the steps start from.</summary>
    public MapValue Ingest { get; } = new();

    public Placeholders Placeholders { get; } = new();

    public bool IsWithoutId => Entry[MetadataKeys.Id] is null;

    /// <summary>
    /// The steps that make the simulated document what a real one would be. They depend only on
    /// <see cref="IsWithoutId"/> and the keys of <see cref="Ingest"/>.
    /// </summary>
    public IEnumerable<StepDefinition> SetupSteps()
    {
        // The cluster makes up an id for a simulated document that has none.
        if (IsWithoutId)
        {
            yield return Remove(MetadataKeys.Id);
        }

        foreach (var key in Ingest.Keys)
        {
            if (key == IngestDocument.PipelineKey)
            {
                yield return Remove($"_ingest.{key}");
            }

            var options = new MapValue { ["field"] = $"{CarrierKey}.{key}", ["target_field"] = $"_ingest.{key}" };
            yield return new StepDefinition("rename", options);
        }

        if (Ingest.Count > 0)
        {
            yield return Remove(CarrierKey);
        }
    }

    private static StepDefinition Remove(string field) =>
        new("remove", new MapValue { ["field"] = field, ["ignore_missing"] = true });

    // A list that may be read anywhere travels whole: removing one item moves the others to where a step may look.
    private Value WithPlaceholders(Value value, string path)
    {
        switch (value)
        {
            case TextValue or BytesValue when SizeOf(value) >= LargeBytes && !_reads.MayRead(path):
                return Placeholders.Add(value);
            case MapValue { UnopenedJson: null or { Length: >= LargeBytes } } map:
                var members = new MapValue();
                foreach (var (key, member) in map)
                {
                    members[key] = WithPlaceholders(member, $"{path}{key}.");
                }

                return members;
            case ListValue { UnopenedJson: null or { Length: >= LargeBytes } } list when !_reads.MayRead(path):
                return new ListValue(list.Select(item => WithPlaceholders(item, path)));
            default:
                return value.Copy();
        }
    }

    private static int SizeOf(Value value) =>
        value switch
        {
            BytesValue bytes => bytes.Bytes.Length,
            TextValue { Json: { } json } => json.Length,
            _ => ((TextValue)value).Length,
        };
}
