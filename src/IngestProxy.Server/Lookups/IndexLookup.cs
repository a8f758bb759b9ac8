using IngestProxy.Cluster;
using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Plans;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>
/// Finds the pipelines and the attachment fields of what a write is sent to, as the cluster itself does.
/// </summary>
/// <param name="engine">Decides which look-ups there are.</param>
/// <param name="get">Looks up a path and query, which needs the named privilege.</param>
internal sealed class IndexLookup(Engine engine, Func<string, string, Task<MapValue>> get)
{
    // A name has at most 255 bytes. With date math it is written in more, but never in this many.
    private const int LongestName = 1024;

    private const string OnIndices = "view_index_metadata";
    private const string OnTemplates = "monitor";
    private const string Settings = "settings.index.*_pipeline";
    private const string Record = $"mappings.{AttachmentRecord.MetaKey}.{AttachmentRecord.Key}";

    public async Task<IndexPipelines> FindPipelinesAsync(string target)
    {
        if (!CanBeWrittenTo(target))
        {
            return default;
        }

        // The uuid makes every index appear, also one without a pipeline.
        var indices = await get($"{RequestTarget.PathOf(target)}/_settings/index.*_pipeline,index.uuid", OnIndices);
        if (indices["status"] is NumberValue)
        {
            return Layered(await TemplatesAsync(indices, target));
        }

        var candidates = indices.Select(index => Layered([index.Value])).Distinct().ToList();
        var mayLackIndices = !engine.ShowsEverySetting && candidates.Count == 1 && indices[target] is null;
        if (candidates.Count <= 1 && !mayLackIndices)
        {
            return candidates.FirstOrDefault();
        }

        if (await WriteTargetAsync(target) is { } inner && inner != target)
        {
            return await FindPipelinesAsync(inner);
        }

        return candidates.Count == 1 ? candidates[0] : default;
    }

    /// <returns>Null if it has no attachment field.</returns>
    public async Task<AttachmentRecord?> FindAttachmentsAsync(string target)
    {
        if (!CanBeWrittenTo(target))
        {
            return null;
        }

        var indices = await get($"{RequestTarget.PathOf(target)}/_mapping?filter_path=*.{Record}", OnIndices);
        var layers =
            indices["status"] is NumberValue
                ? await TemplatesAsync(indices, target)
                : indices.Select(index => index.Value);
        if (
            indices is { Count: > 0 }
            && indices["status"] is not NumberValue
            && indices[target] is null
            && await WriteTargetAsync(target) is { } inner
            && inner != target
        )
        {
            return await FindAttachmentsAsync(inner);
        }

        return
            AttachmentRecord.Read(layers.Select(layer => (layer as MapValue)?["mappings"]))
                is { Fields.Count: > 0 } record
            ? record
            : null;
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
            OnIndices
        );
        return Maps(streams["data_streams"]).Any(stream => stream.Find("failure_store", "enabled") == BoolValue.True);
    }

    /// <returns>
    /// The index that gets the writes to an alias or a data stream. Any other name is returned as it is.
    /// </returns>
    public async Task<string> FindWriteIndexAsync(string target) =>
        await WriteTargetAsync(target) is { } inner && inner != target ? await FindWriteIndexAsync(inner) : target;

    /// <summary>
    /// Of an index's settings, or of the templates that would make them. Later layers override earlier ones.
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

    // A look-up would take any other name for a pattern.
    private static bool CanBeWrittenTo(string target) =>
        target is not ("" or ['_' or '-', ..] or { Length: > LongestName }) && !target.AsSpan().ContainsAny('*', ',');

    private static IEnumerable<MapValue> Maps(Value? list) => (list as ListValue ?? []).OfType<MapValue>();

    private static long Rank(MapValue template, string key) => (template[key] as NumberValue)?.Int64 ?? 0;

    private static bool Covers(MapValue template, string index) =>
        template["index_patterns"]?.Strings().Any(pattern => Wildcard.Matches(pattern, index)) == true;

    private static MapValue AliasesOf(Value index) => (index as MapValue)?["aliases"] as MapValue ?? [];

    private static bool IsWriteIndex(Value alias) => (alias as MapValue)?["is_write_index"] == BoolValue.True;

    // An alias's write index or data stream, or a data stream's newest index.
    private async Task<string?> WriteTargetAsync(string target)
    {
        var members = await get(RequestTarget.PathOf("_alias", target), OnIndices);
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
            OnIndices
        );
        return Maps(Maps(streams["data_streams"]).FirstOrDefault()?["indices"])
            .LastOrDefault()
            ?["index_name"]?.AsText();
    }

    // What would make a missing index, in the order in which it applies. _simulate_index would tell this in one call,
    // but needs a privilege that also writes templates, and knows no legacy ones.
    private async Task<IEnumerable<Value?>> TemplatesAsync(MapValue failure, string target)
    {
        if (failure.Find("error", "type")?.AsText() != "index_not_found_exception")
        {
            return [];
        }

        // The error has the name with its date math resolved.
        var index = failure.Find("error", "index")?.AsText() ?? target;
        const string Component = "component_templates.component_template.template";
        const string Each = "index_templates.index_template";
        var composable = await get(
            $"/_index_template?filter_path={Each}.index_patterns,{Each}.priority,{Each}.composed_of,"
                + $"{Each}.template.{Settings},{Each}.template.{Record}",
            OnTemplates
        );
        var winner = Maps(composable["index_templates"])
            .Select(entry => entry["index_template"])
            .OfType<MapValue>()
            .Where(template => Covers(template, index))
            .MaxBy(template => Rank(template, "priority"));
        if (winner is null)
        {
            if (!engine.HasLegacyTemplates)
            {
                return [];
            }

            var legacy = await get(
                $"/_template?filter_path=*.order,*.index_patterns,*.{Settings},*.{Record}",
                OnTemplates
            );
            return legacy
                .Select(entry => entry.Value)
                .OfType<MapValue>()
                .Where(template => Covers(template, index))
                .OrderBy(template => Rank(template, "order"));
        }

        var parts = winner["composed_of"]?.Strings().ToList() ?? [];
        var components =
            parts.Count == 0
                ? []
                : Maps(
                    (
                        await get(
                            $"/_component_template?filter_path=component_templates.name,{Component}.{Settings},{Component}.{Record}",
                            OnTemplates
                        )
                    )["component_templates"]
                );
        return parts
            .Select(name =>
                components
                    .FirstOrDefault(component => component["name"]?.AsText() == name)
                    ?.Find("component_template", "template")
            )
            .Append(winner["template"]);
    }
}
