using System.Globalization;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Delegation;

/// <summary>
/// What delegated steps did to a document. Only the changes are taken over, so all else keeps its spelling and type.
/// </summary>
/// <param name="input">What the cluster was sent.</param>
/// <param name="output">The <c>doc</c> of its result, for which <see cref="Placeholders.CanRestore"/> holds.</param>
internal sealed class SimulatedChanges(SimulateInput input, MapValue output)
{
    /// <summary>Applies the changes.</summary>
    /// <param name="document">The document that the input was made from.</param>
    /// <param name="keptIngestKeys">The <c>_ingest</c> values that stay as they are.</param>
    public void ApplyTo(IngestDocument document, params IReadOnlyList<string> keptIngestKeys)
    {
        Patch(document.Source, input.Source, output["_source"] as MapValue ?? new MapValue());
        if (output["_ingest"] is MapValue ingest)
        {
            // The cluster has a timestamp of its own, and takes the pipeline's name away at the end.
            foreach (var key in (string[])[IngestDocument.TimestampKey, IngestDocument.PipelineKey, .. keptIngestKeys])
            {
                ingest[key] = input.Ingest[key];
            }

            Patch(document.Ingest, input.Ingest, ingest);
        }

        PatchMetadata(document.Metadata);
    }

    // Metadata comes back as text, and with the cluster's defaults for what was not sent.
    private void PatchMetadata(MapValue metadata)
    {
        foreach (var key in MetadataKeys.All)
        {
            var returned = output[key]?.AsText() ?? output[key]?.ToString();
            var sent = input.Entry[key]?.AsText() ?? input.Entry[key]?.ToString();
            var mayBeRemoved = key is MetadataKeys.Id or MetadataKeys.Routing;
            if (returned != sent && (returned is not null || mayBeRemoved))
            {
                metadata[key] = ReadMetadata(key, returned);
            }
        }
    }

    private static Value ReadMetadata(string key, string? text)
    {
        if (MetadataKeys.IsNumeric(key) && long.TryParse(text, CultureInfo.InvariantCulture, out var number))
        {
            return number;
        }

        if (key != MetadataKeys.DynamicTemplates || text is not ['{', .. var entries, '}'])
        {
            return text;
        }

        // This is how Java prints a map: {a=b, c=d}.
        var templates = new MapValue();
        foreach (var entry in entries.Split(", ", StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = entry.Split('=', 2);
            templates[parts[0]] = parts[^1];
        }

        return templates;
    }

    // Maps and lists are changed in place, because a foreach's item is held both by _ingest._value and by its list.
    private void Patch(MapValue current, MapValue sent, MapValue returned)
    {
        foreach (var key in sent.Keys.Where(key => returned[key] is null))
        {
            current.Remove(key);
        }

        foreach (var (key, value) in returned)
        {
            current[key] = PatchValue(current[key], sent[key], value);
        }
    }

    private Value? PatchValue(Value? current, Value? sent, Value returned)
    {
        if (sent is not null && sent.SameAs(returned))
        {
            return current;
        }

        switch (current, sent, returned)
        {
            case (MapValue map, MapValue before, MapValue after):
                Patch(map, before, after);
                return map;
            case (ListValue list, ListValue before, ListValue after)
                when list.Count == before.Count && before.Count == after.Count:
                for (var at = 0; at < list.Count; at++)
                {
                    list[at] = PatchValue(list[at], before[at], after[at])!;
                }

                return list;
            default:
                // This is the only place where a value from the cluster's answer enters the document.
                return input.Placeholders.Restore(returned);
        }
    }
}
