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

    public ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        var field = _field.For(document);
        if (!field.IsOrdinary) throw new NotNativeException();

        var value = _source.For(document, ignoreMissing: _ignoreEmpty);
        var offered = (value as ListValue ?? [value]).Where(item => !(_ignoreEmpty && item is NullValue or TextValue { Length: 0 }))
            .ToList();
        var held = document.Find(field);
        var list = held as ListValue ?? (held is null ? [] : [held]);

        // OpenSearch lets the repeats within one value into a new list.
        var distinct = !_allowDuplicates && !(held is null && context.Cluster.IsOpenSearch);
        var count = list.Count;
        foreach (var item in offered)
        {
            if (!distinct || !list.Any(earlier => JavaEquality.AreEqual(earlier, item))) list.Add(item);
        }

        // A single value to which nothing is added stays single.
        if (list.Count > count || (!_ignoreEmpty && (held is null || _allowDuplicates))) document.Set(field, list);
        return default;
    }
}
