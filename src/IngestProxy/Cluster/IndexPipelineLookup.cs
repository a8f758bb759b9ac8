using IngestProxy.Http;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Chains;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Cluster;

/// <summary>Finds the default and the final pipeline of what a write is sent to, as the cluster itself does.</summary>
/// <param name="get">Looks up a path and query, which needs the named privilege.</param>
internal sealed class IndexPipelineLookup(Func<string, string, Task<MapValue>> get)
{
    private const string OnIndices = "view_index_metadata";
    private const string OnTemplates = "monitor";
    private const string Settings = "settings.index.*_pipeline";

    public async Task<IndexPipelines> FindAsync(string target)
    {
        // No write can go there, and a look-up would take it for a pattern.
        if (target is "" or ['_' or '-', ..] || target.AsSpan().ContainsAny('*', ',')) return default;

        // The uuid makes every index appear, also one without a pipeline.
        var indices = await get($"{RequestTarget.PathOf(target)}/_settings/index.*_pipeline,index.uuid", OnIndices);
        if (indices["status"] is NumberValue)
        {
            // The error has the name with its date math resolved.
            var missing = indices.Find("error", "type")?.AsText() == "index_not_found_exception";
            return missing ? await FromTemplatesAsync(indices.Find("error", "index")?.AsText() ?? target) : default;
        }

        var candidates = indices.Select(index => Layered([index.Value])).Distinct().ToList();
        if (candidates.Count <= 1) return candidates.FirstOrDefault();
        return await WriteTargetAsync(target) is { } inner && inner != target ? await FindAsync(inner) : default;
    }

    // Later layers override earlier ones, each setting on its own.
    private static IndexPipelines Layered(IEnumerable<Value?> layers)
    {
        string? Last(string setting) =>
            layers.Select(layer => (layer as MapValue)?.Find("settings", "index", setting))
                .LastOrDefault(value => value is not null)?.AsText()
                is not ChainRunner.NoPipeline and var id ? id : null;

        return new IndexPipelines(Last("default_pipeline"), Last("final_pipeline"));
    }

    private static IEnumerable<MapValue> Maps(Value? list) => (list as ListValue ?? []).OfType<MapValue>();

    private static long Rank(MapValue template, string key) => (template[key] as NumberValue)?.Int64 ?? 0;

    private static bool Covers(MapValue template, string index) =>
        template["index_patterns"]?.Strings().Any(pattern => Wildcard.Matches(pattern, index)) == true;

    // An alias's write index or data stream, or a data stream's newest index.
    private async Task<string?> WriteTargetAsync(string target)
    {
        var members = await get(RequestTarget.PathOf("_alias", target), OnIndices);
        var aliased = members.Where(member => (member.Value as MapValue)?["aliases"] is MapValue { Count: > 0 }).ToList();
        if (aliased.Count > 0)
        {
            return aliased.Count == 1 ? aliased[0].Key : aliased.Find(member => ((MapValue)((MapValue)member.Value)["aliases"]!)
                .Any(alias => (alias.Value as MapValue)?["is_write_index"] == BoolValue.True)).Key;
        }

        var streams = await get($"{RequestTarget.PathOf("_data_stream", target)}?filter_path=data_streams.indices.index_name", OnIndices);
        return Maps(Maps(streams["data_streams"]).FirstOrDefault()?["indices"]).LastOrDefault()?["index_name"]?.AsText();
    }

    // _simulate_index would tell this in one call, but needs a privilege that also writes templates, and knows no legacy ones.
    private async Task<IndexPipelines> FromTemplatesAsync(string index)
    {
        const string Each = "index_templates.index_template";
        var composable = await get(
            $"/_index_template?filter_path={Each}.index_patterns,{Each}.priority,{Each}.composed_of,{Each}.template.{Settings}",
            OnTemplates);
        var winner = Maps(composable["index_templates"]).Select(entry => entry["index_template"]).OfType<MapValue>()
            .Where(template => Covers(template, index)).MaxBy(template => Rank(template, "priority"));
        if (winner is null)
        {
            var legacy = await get($"/_template?filter_path=*.order,*.index_patterns,*.{Settings}", OnTemplates);
            return Layered(legacy.Select(entry => entry.Value).OfType<MapValue>().Where(template => Covers(template, index))
                .OrderBy(template => Rank(template, "order")));
        }

        var parts = winner["composed_of"]?.Strings().ToList() ?? [];
        var components = parts.Count == 0 ? [] : Maps((await get(
            $"/_component_template?filter_path=component_templates.name,component_templates.component_template.template.{Settings}",
            OnTemplates))["component_templates"]);
        return Layered(parts
            .Select(name => components.FirstOrDefault(component => component["name"]?.AsText() == name)
                ?.Find("component_template", "template"))
            .Append(winner["template"]));
    }
}
