using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Java;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Processors;

/// <summary><c>append</c>: adds values to a list, which a single value or an absent field becomes.</summary>
internal sealed class AppendProcessor(ProcessorConfig config) : IProcessor
{
    private readonly TemplatedPath _field = new(config.RequiredString("field"));
    private readonly ValueSource _source = new(config);
    private readonly bool _allowDuplicates = config.OptionalBoolean("allow_duplicates") ?? true;
    private readonly bool _ignoreEmpty = config.Flag("ignore_empty_values");

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        if (!field.IsOrdinary) throw new NotNativeException();

        var value = _source.For(document, context, ignoreMissing: _ignoreEmpty);
        var offered = (value as ListValue ?? [value]).Where(item => !(_ignoreEmpty && item is NullValue or TextValue { Length: 0 }))
            .ToList();
        var held = document.Find(field);
        var list = held as ListValue ?? (held is null ? [] : [held]);

        // OpenSearch lets the repeats within one value into a new list.
        var distinct = !_allowDuplicates && !(held is null && context.Cluster.IsOpenSearch);
        var added = distinct ? await LeaveOutRepeatsAsync(offered, list, document, context) : offered;
        foreach (var item in added) list.Add(item);

        // A single value to which nothing is added stays single.
        if (added.Count > 0 || (!_ignoreEmpty && (held is null || _allowDuplicates))) document.Set(field, list);
    }

    // This takes quadratic time, as in the cluster, so the document's budget is asked before each item.
    private static async ValueTask<List<Value>> LeaveOutRepeatsAsync(
        List<Value> offered, ListValue list, IngestDocument document, IngestContext context)
    {
        List<Value> added = [];
        foreach (var item in offered)
        {
            await context.TakeTurnAsync(document);
            using (context.BudgetOf(document).Measure())
            {
                if (!list.Concat(added).Any(earlier => JavaEquality.AreEqual(earlier, item))) added.Add(item);
            }
        }

        return added;
    }
}
