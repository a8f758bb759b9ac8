using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>
/// <c>foreach</c>: runs one step for each item of a list or member of a map. That step finds the item in
/// <c>_ingest._value</c>.
/// </summary>
internal sealed class ForEachProcessor : IProcessor
{
    private const string KeyName = "_key";
    private const string ValueName = "_value";

    private readonly FieldPath _field;
    private readonly bool _ignoreMissing;
    private readonly Step _step;

    public ForEachProcessor(ProcessorConfig config, StepCompiler compiler)
    {
        _field = config.RequiredPath("field");
        _ignoreMissing = config.Flag("ignore_missing");
        config.Required("processor");
        if (config.OptionalMap("processor") is not { Count: 1 } processor)
        {
            throw config.Error("processor", "Must specify exactly one processor type");
        }

        var (type, body) = processor.Single();
        var looped = new StepDefinition(type, body);
        _step = compiler.Compile(looped, out var isNative);

        // If the looped step is delegated, so is the whole loop: that takes one call, and not one for each round.
        if (StepCompiler.IsDelegated(looped, isNative))
        {
            throw new NotNativeException();
        }
    }

    public async ValueTask RunAsync(IngestDocument document, IngestContext context)
    {
        // The field is written only after the last round, so a failure leaves its items in place.
        switch (document.Get(_field, _ignoreMissing))
        {
            case null when _ignoreMissing:
                break;
            case null:
                throw IngestException.IllegalArgument($"field [{_field}] is null, cannot loop over its elements.");
            case ListValue list:
                var items = new ListValue();
                foreach (var item in list.ToList())
                {
                    items.Add(await RunOnItemAsync(item, document, context));
                }

                document.Set(_field, items);
                break;
            case MapValue map:
                document.Set(_field, await RunOnMembersAsync(map, document, context));
                break;
            case var other when context.Cluster.IsOpenSearch:
                throw IngestDocument.WrongType(_field, other, "java.util.List");
            case var other:
                throw IngestException.IllegalArgument(
                    $"field [{_field}] of type [{other.JavaType}] cannot be cast to a list or map"
                );
        }
    }

    private async ValueTask<MapValue> RunOnMembersAsync(MapValue map, IngestDocument document, IngestContext context)
    {
        var members = new MapValue();
        var outerKey = document.Ingest[KeyName];
        try
        {
            foreach (var (key, value) in map.ToList())
            {
                document.Ingest[KeyName] = key;
                var result = await RunOnItemAsync(value, document, context);
                if (KeyAfterRound(document) is { } newKey)
                {
                    members[newKey] = result;
                }
            }
        }
        finally
        {
            document.Ingest[KeyName] = outerKey ?? NullValue.Instance;
        }

        return members;
    }

    // The step may have renamed the member. A null or blank key drops it.
    private static string? KeyAfterRound(IngestDocument document) =>
        document.Ingest[KeyName] switch
        {
            null or NullValue => null,
            TextValue key => JavaText.IsBlank(key.Text) ? null : key.Text,
            var other => throw new IngestException(
                "class_cast_exception",
                $"class {other.JavaType} cannot be cast to class java.lang.String"
            )
            {
                Status = 500,
            },
        };

    private async ValueTask<Value> RunOnItemAsync(Value item, IngestDocument document, IngestContext context)
    {
        if (document.Flow == Flow.Dropped)
        {
            return item;
        }

        var outer = document.Ingest[ValueName];
        document.Ingest[ValueName] = item;
        try
        {
            await _step.RunAsync(document, context);
            return document.Ingest[ValueName] ?? NullValue.Instance;
        }
        finally
        {
            document.Ingest[ValueName] = outer ?? NullValue.Instance;
        }
    }
}
