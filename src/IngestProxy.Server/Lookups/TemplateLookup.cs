using IngestProxy.Cluster;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Lookups;

/// <summary>
/// Finds the templates that would create an index that does not exist yet. <c>_simulate_index</c> would tell the same
/// in one call, but it needs a privilege that also writes templates, and it ignores legacy templates.
/// </summary>
/// <param name="engine">Decides whether there are legacy templates.</param>
/// <param name="get">Looks up a path and query. Its second argument names the privilege that the look-up needs.</param>
internal sealed class TemplateLookup(Engine engine, Func<string, string, Task<MapValue>> get)
{
    /// <summary>Where a mapping holds the record of attachment fields, as <c>filter_path</c> names it.</summary>
    public const string RecordPath = $"mappings.{AttachmentRecord.MetaKey}.{AttachmentRecord.Key}";

    private const string PipelineSettings = "settings.index.*_pipeline";
    private const string Privilege = "monitor";

    /// <param name="failure">The cluster's error for a look-up of the target.</param>
    /// <param name="target">The name that the write is sent to.</param>
    /// <returns>
    /// The templates in the order in which they apply, or none if the error is not about a missing index.
    /// </returns>
    public async Task<IEnumerable<Value?>> FindAsync(MapValue failure, string target)
    {
        if (failure.Find("error", "type")?.AsText() != "index_not_found_exception")
        {
            return [];
        }

        // The error has the name with its date math resolved.
        var index = failure.Find("error", "index")?.AsText() ?? target;
        if (await FindIndexTemplateAsync(index) is not { } template)
        {
            return engine.HasLegacyTemplates ? await FindLegacyTemplatesAsync(index) : [];
        }

        var components = await FindComponentsAsync(template);
        return components.Append(template["template"]);
    }

    private async Task<MapValue?> FindIndexTemplateAsync(string index)
    {
        const string Each = "index_templates.index_template";
        var answer = await get(
            $"/_index_template?filter_path={Each}.index_patterns,{Each}.priority,{Each}.composed_of,"
                + $"{Each}.template.{PipelineSettings},{Each}.template.{RecordPath}",
            Privilege
        );
        var templates = Maps(answer["index_templates"]).Select(entry => entry["index_template"]).OfType<MapValue>();
        return templates.Where(template => Covers(template, index)).MaxBy(template => Rank(template, "priority"));
    }

    private async Task<IEnumerable<Value?>> FindLegacyTemplatesAsync(string index)
    {
        var answer = await get(
            $"/_template?filter_path=*.order,*.index_patterns,*.{PipelineSettings},*.{RecordPath}",
            Privilege
        );
        var templates = answer.Select(entry => entry.Value).OfType<MapValue>();
        return templates.Where(template => Covers(template, index)).OrderBy(template => Rank(template, "order"));
    }

    private async Task<IEnumerable<Value?>> FindComponentsAsync(MapValue indexTemplate)
    {
        var names = indexTemplate["composed_of"]?.Strings().ToList() ?? [];
        if (names.Count == 0)
        {
            return [];
        }

        const string Each = "component_templates.component_template.template";
        var answer = await get(
            $"/_component_template?filter_path=component_templates.name,{Each}.{PipelineSettings},{Each}.{RecordPath}",
            Privilege
        );
        var components = Maps(answer["component_templates"]);
        return names.Select(TemplateOf);

        Value? TemplateOf(string name) =>
            components
                .FirstOrDefault(component => component["name"]?.AsText() == name)
                ?.Find("component_template", "template");
    }

    private static IEnumerable<MapValue> Maps(Value? list) => (list as ListValue ?? []).OfType<MapValue>();

    private static long Rank(MapValue template, string key) => (template[key] as NumberValue)?.Int64 ?? 0;

    private static bool Covers(MapValue template, string index) =>
        template["index_patterns"]?.Strings().Any(pattern => Wildcard.Matches(pattern, index)) == true;
}
