using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>append</c>: adds values to a list. A single value or an absent field first becomes a list.</summary>
internal sealed class AppendProcessor(ProcessorConfig config) : IProcessor
{
    private readonly TemplatedPath _field = new(config.RequiredString("field"));
    private readonly ValueSource _source = new(config);
    private readonly bool _allowDuplicates = config.OptionalBoolean("allow_duplicates") ?? true;
    private readonly bool _ignoreEmpty = config.Flag("ignore_empty_values");

    // Only recent versions of Elasticsearch have these options, so their rules apply on any engine.
    private readonly bool _hasRecentOption = config.Has("copy_from") || config.Has("ignore_empty_values");

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        if (!field.IsOrdinary)
        {
            throw new NotNativeException();
        }

        var value = _source.For(document, context, ignoreMissing: _ignoreEmpty);
        var offered = (value as ListValue ?? [value]).Where(item => !IsIgnored(item)).ToList();
        var existing = document.Find(field);
        var list = AsList(existing);

        // When OpenSearch makes a new list, it keeps the repeats within the appended value.
        var engineKeepsRepeats = existing is null && context.Cluster.IsOpenSearch && !_hasRecentOption;
        var leavesOutRepeats = !_allowDuplicates && !engineKeepsRepeats;
        var added = leavesOutRepeats ? await LeaveOutRepeatsAsync(offered, list, document, context) : offered;

        // In these two cases older versions of Elasticsearch do as OpenSearch does, so only the cluster knows the
        // result.
        var makesListOfNothing = offered.Count == 0 && existing is not ListValue;
        var leavesRepeatsOutOfNewList = existing is null && added.Count < offered.Count;
        var dependsOnVersion = makesListOfNothing || leavesRepeatsOutOfNewList;
        if (dependsOnVersion && !_hasRecentOption && !context.Cluster.IsOpenSearch)
        {
            throw new NotNativeException();
        }

        foreach (var item in added)
        {
            list.Add(item);
        }

        // With the recent rules, a single value to which nothing is added stays single, and an absent field stays
        // absent. The objects above that field are made all the same.
        var isWrittenAnyway = existing is null || (_allowDuplicates && !_hasRecentOption);
        if (added.Count > 0 || isWrittenAnyway)
        {
            document.Set(field, list);
        }

        if (added.Count == 0 && existing is null && _hasRecentOption)
        {
            document.Remove(field);
        }
    }

    private static ListValue AsList(Value? value) =>
        value switch
        {
            null => [],
            ListValue list => list,
            _ => [value],
        };

    private bool IsIgnored(Value item) => _ignoreEmpty && item is NullValue or TextValue { Length: 0 };

    // The comparison takes quadratic time, as in the cluster, so the document's budget is checked before each item.
    private static async ValueTask<List<Value>> LeaveOutRepeatsAsync(
        List<Value> offered,
        ListValue list,
        IngestDocument document,
        IngestContext context
    )
    {
        List<Value> added = [];
        foreach (var item in offered)
        {
            await context.TakeTurnAsync(document);
            using (context.BudgetOf(document).Measure())
            {
                if (!list.Concat(added).Any(earlier => JavaEquality.AreEqual(earlier, item)))
                {
                    added.Add(item);
                }
            }
        }

        return added;
    }
}
