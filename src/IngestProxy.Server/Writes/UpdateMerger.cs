using System.Globalization;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;
using IngestProxy.Writes.Items;

namespace IngestProxy.Writes;

/// <summary>
/// Does for an update that brings a file what the cluster does for a single update: reads the document, merges the
/// changes in, runs the pipelines on the result, and writes it unless another write has come between.
/// </summary>
internal sealed class UpdateMerger(StoredDocuments documents)
{
    private const string SeqNo = "if_seq_no";
    private const string PrimaryTerm = "if_primary_term";

    /// <summary>
    /// Returns false for an update that the cluster would refuse. The cluster gets that update as it came, and reports
    /// the error.
    /// </summary>
    public static bool CanMerge(WriteItem item, UpdateBody update)
    {
        if (!update.IsWellFormed || !item.HasOnlyParametersOfMerge() || AllowedConflicts(item) is not { } retries)
        {
            return false;
        }

        var hasSeqNo = Given(SeqNo, item, update) is not null;
        var hasTerm = Given(PrimaryTerm, item, update) is not null;
        var conditionIsAllowed = hasSeqNo && hasTerm && retries == 0 && update.Insert is null;
        var hasId = WriteMetadata.IdIn(item.ReadMetadata()) is { Length: > 0 };
        return hasId && (conditionIsAllowed || (!hasSeqNo && !hasTerm));
    }

    /// <returns>Null if the cluster must do the update itself, as it must where a script decides the result.</returns>
    public async ValueTask<Outcome?> TryMergeAsync(DocumentWork work, UpdateBody update, UpdatePlans plans)
    {
        var item = work.Item;
        var isBulk = work.Request.IsBulk;
        var plan = isBulk ? work.Measured(() => plans.ForFileIn(update)) : plans.Named;
        if (plan is null)
        {
            return null;
        }

        // 1. Read. A single update that the cluster has not refused yet may still succeed without the proxy.
        var stored = await documents.ReadAsync(work);
        var clusterMayDoIt = !isBulk && item.Refusal is null;
        if (stored.Error is { } error)
        {
            return clusterMayDoIt ? null : throw error;
        }

        // 2. Merge. In a bulk, nothing would stop an update that the proxy lets go from storing its file unread.
        var merged = work.Measured(() => update.Result(stored.Source));
        if (merged is null)
        {
            return isBulk ? throw stored.MissingError() : null;
        }

        var shown = work.Measured(() => SourceFilter.Of(update.Body["_source"], item.Parameter)?.Apply(merged).Copy());
        var details = new MergedUpdate(shown, AllowedConflicts(item) ?? 0);

        var parameters = ParametersOfWrite(item, update, stored);
        var isAsExpected = parameters.All(stored.Meets);
        if (update.DetectsNoop && isAsExpected && work.Measured(() => merged.SameAs(stored.Source)))
        {
            var answer = stored.NoopAnswer();
            details.AddShownSourceTo(answer);
            return new Unchanged(answer);
        }

        // 3. Enrich. The write succeeds only while the document is as it was read.
        var outcome = await work.EnrichWholeAsync(plan, merged, MetadataOfWrite(item, parameters, stored));
        return outcome is Enriched enriched
            ? enriched with
            {
                Changes = [.. parameters, .. enriched.Changes],
                Merged = details,
            }
            : outcome;
    }

    // Returns null if retry_on_conflict is not a count.
    private static int? AllowedConflicts(WriteItem item)
    {
        if (item.Parameter("retry_on_conflict") is not { } given)
        {
            return 0;
        }

        var isCount = int.TryParse(
            given.AsText() ?? given.ToString(),
            NumberStyles.None,
            provider: null,
            out var count
        );
        return isCount ? count : null;
    }

    private static Value? Given(string condition, WriteItem item, UpdateBody update) =>
        update.Body[condition] ?? item.Parameter(condition);

    // The caller's own condition overrides the one that the proxy has read, so that the cluster words the conflict.
    private static List<ParameterChange> ParametersOfWrite(WriteItem item, UpdateBody update, StoredDocument stored)
    {
        var routing = new ParameterChange("routing", item.Parameter("routing") ?? stored.Routing);
        List<ParameterChange> parameters = routing.Value is null ? [] : [routing];
        if (stored.Source is null)
        {
            return [.. parameters, new ParameterChange("op_type", "create")];
        }

        return
        [
            .. parameters,
            new ParameterChange(SeqNo, Given(SeqNo, item, update) ?? stored.SeqNo),
            new ParameterChange(PrimaryTerm, Given(PrimaryTerm, item, update) ?? stored.PrimaryTerm),
        ];
    }

    private static MapValue MetadataOfWrite(WriteItem item, List<ParameterChange> parameters, StoredDocument stored)
    {
        var original = item.ReadMetadata();
        return WriteMetadata.Read(ParameterNamed, creates: stored.Source is null);

        Value? ParameterNamed(string name) =>
            name is MetadataKeys.Index or MetadataKeys.Id
                ? original[name]
                : parameters.Find(parameter => parameter.Name == name).Value;
    }
}
