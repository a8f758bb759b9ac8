using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;
using IngestProxy.Requests;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>The one place that decides whether an error of the cluster means that the item's plan was stale.</summary>
internal static class RefusalClassifier
{
    /// <summary>
    /// Classifies an item's answer. It reads only bytes, so that it works on an answer in any format.
    /// </summary>
    /// <returns>
    /// Null for a success, and for any other error. A refusal that names a field may still be the user's own mistake,
    /// and so may a document that went to a failure store. Only a fresh plan can tell.
    /// </returns>
    public static Refusal? Classify(WriteItem item, RequestBody body)
    {
        if (item.Answer is not { } answer || item.Outcome is Enriched { ProxyOutcome: not null })
        {
            return null;
        }

        var wasEnriched = item.Outcome is Enriched;
        if (answer.WasDiverted)
        {
            return new Refusal(answer, wasEnriched, Field: null);
        }

        if (!answer.IsError)
        {
            return null;
        }

        // A failed step gives 400 or 500, by engine and version. Any other error came before or after the pipelines.
        var error = answer.Bytes.Span;
        if (!StalePlanSigns.MayBeIn(error) || answer.Status is not (400 or 500))
        {
            return null;
        }

        if (MappingRefusal.FieldIn(error) is { } field)
        {
            return new Refusal(answer, wasEnriched, field);
        }

        // A mapping's error quotes the value that it could not parse, and that value can say anything.
        var quotesUsersValue = error.IndexOf("failed to parse field ["u8) >= 0;
        var isByStandIn = StandIns.HasMessageIn(error) && !quotesUsersValue;
        var isByForbiddenField =
            StandIns.NamesForbiddenField(error) && !body.Peek(item.Source, source => HasForbiddenField(item, source));
        return isByStandIn || isByForbiddenField ? new Refusal(answer, wasEnriched, Field: null) : null;
    }

    /// <summary>Whether another write has changed the document since a merged update read it.</summary>
    public static bool IsConflictOfMerge(WriteItem item) =>
        item is { Outcome: Enriched { Merged: not null }, Answer.Status: StatusCodes.Status409Conflict };

    private static bool HasForbiddenField(WriteItem item, MapValue? source)
    {
        if (source is null)
        {
            return false;
        }

        if (item.Action != WriteAction.Update)
        {
            return source[Marker.ForbiddenField] is not null;
        }

        return (source.Find("doc", Marker.ForbiddenField) ?? source.Find("upsert", Marker.ForbiddenField)) is not null;
    }
}
