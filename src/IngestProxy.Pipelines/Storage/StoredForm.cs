using System.Text;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Storage;

/// <summary>
/// How a pipeline with extraction steps is kept in a cluster that lacks them: as one ordinary pipeline whose first
/// step, the guard, removes the <see cref="Marker"/>. On a document without a marker the guard fails, and its handler
/// runs the head with <see cref="StandIns"/>. The tail follows. The guard's description holds the original. See
/// docs/stored-form.md.
/// </summary>
internal static class StoredForm
{
    private const StoredFormat NewestFormat = StoredFormat.Gated;
    private const string FormatKey = "format";
    private const string HeadKey = "head";

    // The guard's handler starts with STOP and the removal of the guard's own failure.
    private const int PreambleSteps = 2;

    public static PipelineDefinition Wrap(
        PipelineDefinition original,
        int headLength,
        StandInStyle style,
        StoredFormat format = StoredFormat.Plain
    )
    {
        var record = new MapValue
        {
            [FormatKey] = (int)format,
            [HeadKey] = format == StoredFormat.Plain ? null : new NumberValue(headLength),
            [PipelineDefinition.ProcessorsKey] = original.Body[PipelineDefinition.ProcessorsKey],
            [StepDefinition.OnFailureKey] = original.Body[StepDefinition.OnFailureKey] as ListValue,
        };
        var guard = Guard(record.ToString(), original.Steps.Take(headLength), style, format);
        return original.With(
            StepDefinition.ToList([guard, .. original.Steps.Skip(headLength)]),
            Handler(original, style)
        );
    }

    /// <summary>Reads a pipeline as the cluster holds it, with a guard or without.</summary>
    public static StoredPipeline Open(string id, PipelineDefinition stored)
    {
        if (stored.Steps is not [{ Type: "remove" } guard, ..] || guard["tag"]?.AsText() != Marker.Owner)
        {
            return new StoredPipeline(id, stored);
        }

        var description = guard["description"]?.AsText() ?? "";
        var record = JsonReader.TryReadObject(Encoding.UTF8.GetBytes(description));
        if (record?[FormatKey] is NumberValue { Int64: > (int)NewestFormat and var number })
        {
            return new StoredPipeline(id, stored)
            {
                Fault = $"pipeline [{id}] was stored by a newer ingest-proxy, in format {number}; upgrade this proxy",
            };
        }

        var original = stored.With(record?[PipelineDefinition.ProcessorsKey], record?[StepDefinition.OnFailureKey]);
        var isGated = record?[FormatKey] is NumberValue { Int64: (int)StoredFormat.Gated };
        var format = isGated ? StoredFormat.Gated : StoredFormat.Plain;
        var headLength = isGated ? RecordedHeadLength(record!) : guard.OnFailure.Count - PreambleSteps;
        var hasOriginal = record is not null && original.IsWellFormed;
        var hasHead = hasOriginal && headLength >= 0 && headLength <= original.Steps.Count;
        if (!hasHead || !IsIntact(stored, original, description, headLength, format))
        {
            var isNewer = IsFromNewerRelease(stored, record, hasHead ? original : null, headLength);
            return new StoredPipeline(id, hasOriginal ? original : stored)
            {
                Fault = isNewer ? NewerFormFault(id) : EditedFault(id),
            };
        }

        // A tail that was edited on the cluster is what runs there, so it is also what is shown and what runs here.
        var tail = stored.Steps.Skip(1).ToList();
        if (!StepDefinition.ToList(tail).SameAs(StepDefinition.ToList(original.Steps.Skip(headLength))))
        {
            original = original.With(
                StepDefinition.ToList([.. original.Steps.Take(headLength), .. tail]),
                record![StepDefinition.OnFailureKey]
            );
        }

        return new StoredPipeline(id, original) { Split = new Split(headLength, Marker.For(description)) };
    }

    // Whether wrapping the original again, in any style, gives the guard and the handler that the cluster holds.
    private static bool IsIntact(
        PipelineDefinition stored,
        PipelineDefinition original,
        string description,
        int headLength,
        StoredFormat format
    )
    {
        return Enum.GetValues<StandInStyle>().Any(style => HasSameGuard(style) && HasSameHandler(style));

        bool HasSameGuard(StandInStyle style) =>
            Guard(description, original.Steps.Take(headLength), style, format).Body.SameAs(stored.Steps[0].Body);

        bool HasSameHandler(StandInStyle style) =>
            (Handler(original, style) ?? []).SameAs(StepDefinition.ToList(stored.OnFailure));
    }

    private static string NewerFormFault(string id) =>
        $"pipeline [{id}] was stored by a newer ingest-proxy, in a form that this one does not make; "
        + "upgrade this proxy";

    private static string EditedFault(string id) =>
        $"pipeline [{id}] was edited on the cluster, and its head no longer matches its original; "
        + "PUT it again through ingest-proxy";

    // The marker is a hash of the record, so a record that matches the guard's marker was written by a proxy.
    private static bool IsFromNewerRelease(
        PipelineDefinition stored,
        MapValue? record,
        PipelineDefinition? original,
        int headLength
    )
    {
        var guard = stored.Steps[0];
        var marker = Marker.For(guard["description"]?.AsText() ?? "");
        if (record is null || guard["field"]?.Strings().Contains(marker.Key) != true)
        {
            return false;
        }

        var hasUnknownKey = record.Keys.Any(key =>
            key is not (FormatKey or HeadKey or PipelineDefinition.ProcessorsKey or StepDefinition.OnFailureKey)
        );
        if (hasUnknownKey)
        {
            return true;
        }

        return original is not null
            && NewerStandIns.AreIn(
                stored: [.. Gates.Remove(guard.OnFailure.Skip(PreambleSteps)), .. stored.OnFailure.Skip(1)],
                original: [.. original.Steps.Take(headLength), .. original.OnFailure]
            );
    }

    private static int RecordedHeadLength(MapValue record) =>
        record[HeadKey] is NumberValue { Int64: >= 0 and <= int.MaxValue and var length } ? (int)length : -1;

    private static StepDefinition Guard(
        string original,
        IEnumerable<StepDefinition> head,
        StandInStyle style,
        StoredFormat format
    )
    {
        if (format == StoredFormat.Gated)
        {
            head = Gates.Insert(head);
        }

        return new StepDefinition(
            "remove",
            new MapValue
            {
                ["tag"] = Marker.Owner,
                ["description"] = original,
                ["field"] = new ListValue { Marker.For(original).Key, Marker.ForbiddenField },
                [StepDefinition.OnFailureKey] = StandIns.Replace([StandIns.Stop, Gates.ForgetFailure, .. head], style),
            }
        );
    }

    private static ListValue? Handler(PipelineDefinition original, StandInStyle style) =>
        original.OnFailure.Count == 0 ? null : StandIns.Replace([StandIns.Stop, .. original.OnFailure], style);
}
