using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Steps;

/// <summary>
/// <c>foreach</c>: runs one step for each item of a list or member of a map, which it finds in <c>_ingest._value</c>.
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
        var (type, body) = config.OptionalMap("processor") is { Count: 1 } processor
            ? processor.Single()
            : throw config.Error("processor", "Must specify exactly one processor type");
        var looped = new StepDefinition(type, body);
        _step = compiler.Compile(looped, out var isNative);

        // The cluster does the whole loop in one call, where it can, and not each round in a call of its own.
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
                    items.Add(await RunOnAsync(item, document, context));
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
                var result = await RunOnAsync(value, document, context);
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

    // Null drops the member.
    private static string? KeyAfterRound(IngestDocument document) =>
        document.Ingest[KeyName] switch
        {
            null or NullValue => null,
            TextValue key => key.Text.All(IsJavaWhitespace) ? null : key.Text,
            var other => throw new IngestException(
                "class_cast_exception",
                $"class {other.JavaType} cannot be cast to class java.lang.String"
            )
            {
                Status = 500,
            },
        };

    // Unlike .NET, Java counts the four separator controls, and neither the no-break spaces nor "next line".
    private static bool IsJavaWhitespace(char character) =>
        character switch
        {
            >= '\u001C' and <= '\u001F' => true,
            '\u0085' or '\u00A0' or '\u2007' or '\u202F' => false,
            _ => char.IsWhiteSpace(character),
        };

    private async ValueTask<Value> RunOnAsync(Value item, IngestDocument document, IngestContext context)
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
