using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>
/// Finds the pipelines and the attachment fields of a write's target (an index, an alias or a data stream), as the
/// cluster itself does.
/// </summary>
/// <param name="engine">Decides which look-ups there are.</param>
/// <param name="get">Looks up a path and query. Its second argument names the privilege that the look-up needs.</param>
internal sealed class IndexLookup(Engine engine, Func<string, string, Task<MapValue>> get)
{
    // A name has at most 255 bytes. Date math makes its spelling longer, but never as long as this limit.
    private const int LongestName = 1024;

    private const string IndexPrivilege = "view_index_metadata";

    public async Task<IndexPipelines> FindPipelinesAsync(string target)
    {
        if (!CanBeWrittenTo(target))
        {
            return default;
        }

        // Asking for the uuid makes every index appear in the answer, even one without a pipeline.
        var indices = await get(
            $"{RequestTarget.PathOf(target)}/_settings/index.*_pipeline,index.uuid",
            IndexPrivilege
        );
        if (IsError(indices))
        {
            return Layered(await new TemplateLookup(engine, get).FindAsync(indices, target));
        }

        var candidates = indices.Select(index => Layered([index.Value])).Distinct().ToList();
        var mayLackIndices = !engine.ShowsEverySetting && candidates.Count == 1 && indices[target] is null;
        if (candidates.Count <= 1 && !mayLackIndices)
        {
            return candidates.FirstOrDefault();
        }

        // The indices behind the target may differ, so the one that gets the writes decides.
        if (await FindTargetBehindAsync(target) is { } inner)
        {
            return await FindPipelinesAsync(inner);
        }

        return candidates.Count == 1 ? candidates[0] : default;
    }

    /// <returns>Null if the target has no attachment field.</returns>
    public async Task<AttachmentRecord?> FindAttachmentsAsync(string target)
    {
        if (!CanBeWrittenTo(target))
        {
            return null;
        }

        var indices = await get(
            $"{RequestTarget.PathOf(target)}/_mapping?filter_path=*.{TemplateLookup.RecordPath}",
            IndexPrivilege
        );
        if (IsError(indices))
        {
            return AttachmentsIn(await new TemplateLookup(engine, get).FindAsync(indices, target));
        }

        var namesOtherIndices = indices.Count > 0 && indices[target] is null;
        if (namesOtherIndices && await FindTargetBehindAsync(target) is { } inner)
        {
            return await FindAttachmentsAsync(inner);
        }

        return AttachmentsIn(indices.Select(index => index.Value));
    }

    /// <summary>Whether the target is a data stream that keeps the documents that fail.</summary>
    public async Task<bool> HasFailureStoreAsync(string target)
    {
        if (!engine.MayHaveFailureStores || !CanBeWrittenTo(target))
        {
            return false;
        }

        var streams = await get(
            $"{RequestTarget.PathOf("_data_stream", target)}?filter_path=data_streams.failure_store.enabled",
            IndexPrivilege
        );
        return Maps(streams["data_streams"]).Any(stream => stream.Find("failure_store", "enabled") == BoolValue.True);
    }

    /// <returns>
    /// The index that gets the writes to an alias or a data stream. Any other name is returned as it is.
    /// </returns>
    public async Task<string> FindWriteIndexAsync(string target)
    {
        var inner = await FindTargetBehindAsync(target);
        return inner is null ? target : await FindWriteIndexAsync(inner);
    }

    /// <summary>
    /// Reads the pipelines from an index's settings, or from the templates that would create the index. Later layers
    /// override earlier ones.
    /// </summary>
    public static IndexPipelines Layered(IEnumerable<Value?> layers)
    {
        string? Last(string setting)
        {
            var values = layers.Select(layer => (layer as MapValue)?.Find("settings", "index", setting));
            var id = values.LastOrDefault(value => value is not null)?.AsText();
            return id == Destination.NoPipeline ? null : id;
        }

        return new IndexPipelines(Last("default_pipeline"), Last("final_pipeline"));
    }

    private static AttachmentRecord? AttachmentsIn(IEnumerable<Value?> layers)
    {
        var record = AttachmentRecord.Read(layers.Select(layer => (layer as MapValue)?["mappings"]));
        return record is { Fields.Count: > 0 } ? record : null;
    }

    // No write can go to these names, and a look-up would take them for a pattern or an API.
    private static bool CanBeWrittenTo(string target)
    {
        var isPossibleName = target.Length is > 0 and <= LongestName && target[0] is not ('_' or '-');
        return isPossibleName && !target.AsSpan().ContainsAny('*', ',');
    }

    private static bool IsError(MapValue answer) => answer["status"] is NumberValue;

    private static IEnumerable<MapValue> Maps(Value? list) => (list as ListValue ?? []).OfType<MapValue>();

    private static MapValue AliasesOf(Value index) => (index as MapValue)?["aliases"] as MapValue ?? [];

    private static bool IsWriteIndex(Value alias) => (alias as MapValue)?["is_write_index"] == BoolValue.True;

    // Returns null unless the target is an alias or a data stream that passes its writes on to another name.
    private async Task<string?> FindTargetBehindAsync(string target)
    {
        var inner = await WriteTargetAsync(target);
        return inner == target ? null : inner;
    }

    // Returns the write index or data stream of an alias, or the newest index of a data stream.
    private async Task<string?> WriteTargetAsync(string target)
    {
        var members = await get(RequestTarget.PathOf("_alias", target), IndexPrivilege);
        var aliased = members.Where(member => AliasesOf(member.Value).Count > 0).ToList();
        if (aliased.Count == 1)
        {
            return aliased[0].Key;
        }

        if (aliased.Count > 1)
        {
            return aliased.Find(member => AliasesOf(member.Value).Any(alias => IsWriteIndex(alias.Value))).Key;
        }

        var streams = await get(
            $"{RequestTarget.PathOf("_data_stream", target)}?filter_path=data_streams.indices.index_name",
            IndexPrivilege
        );
        var stream = Maps(streams["data_streams"]).FirstOrDefault();
        var newestIndex = Maps(stream?["indices"]).LastOrDefault();
        return newestIndex?["index_name"]?.AsText();
    }
}
