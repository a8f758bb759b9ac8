using System.Globalization;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Execution;

/// <summary>Reads a step's options with the cluster's checks and messages. An option set to null is absent.</summary>
internal sealed class ProcessorConfig
{
    private readonly StepDefinition _step;
    private readonly HashSet<string> _unread;

    public ProcessorConfig(StepDefinition step)
    {
        _step = step;
        _unread = step.Body is MapValue options
            ? [.. options.Keys]
            : throw Error(null, $"property isn't a map, but of type [{step.Body.JavaType}]");
    }

    public StepDefinition Step => _step;

    /// <summary>Checks the options that every step has. The compiled step gives them their meaning.</summary>
    public void ReadCommonOptions()
    {
        Optional("if");
        OptionalString("tag");
        OptionalString("description");
        Flag("ignore_failure");
        if (OptionalList(StepDefinition.OnFailureKey) is not { } handler)
        {
            return;
        }

        if (handler.Count == 0)
        {
            throw Error(StepDefinition.OnFailureKey, "processors list cannot be empty");
        }

        if (!StepDefinition.IsList(handler))
        {
            throw Error(StepDefinition.OnFailureKey, "must be a list of processors");
        }
    }

    public bool Has(string name) => _step[name] is not null;

    public Value? Optional(string name)
    {
        _unread.Remove(name);
        return _step[name];
    }

    public Value Required(string name) => Optional(name) ?? throw Missing(name);

    public string? OptionalString(string name) => Optional<TextValue>(name, "string")?.Text;

    public string RequiredString(string name) => OptionalString(name) ?? throw Missing(name);

    public FieldPath? OptionalPath(string name) => OptionalString(name) is { } text ? new FieldPath(text) : null;

    public FieldPath RequiredPath(string name) => new(RequiredString(name));

    public bool? OptionalBoolean(string name) => Optional<BoolValue>(name, "boolean")?.IsTrue;

    /// <summary>Reads a boolean option that is off unless given.</summary>
    public bool Flag(string name) => OptionalBoolean(name) ?? false;

    public ListValue? OptionalList(string name) => Optional<ListValue>(name, "list");

    public MapValue? OptionalMap(string name) => Optional<MapValue>(name, "map");

    /// <summary>Reads an integer option, which may also be written as a string of digits.</summary>
    public int? OptionalInt32(string name)
    {
        if (Optional(name) is not { } value)
        {
            return null;
        }

        var text = JavaText.Of(value) ?? value.ToString();
        return int.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Error(name, $"property cannot be converted to an int [{text}]");
    }

    /// <summary>
    /// Reads <c>media_type</c>, which says whether a template's <c>{{name}}</c> is escaped as in JSON.
    /// </summary>
    public bool TemplatesAreEscaped() =>
        OptionalString("media_type") switch
        {
            null or "application/json" => true,
            "text/plain" => false,
            _ => throw new NotNativeException(),
        };

    /// <summary>
    /// Refuses any option that has not been read, so that a misspelt one fails now and not on the first document.
    /// </summary>
    public void ThrowIfAnyUnread()
    {
        if (_unread.Count == 0)
        {
            return;
        }

        throw IngestException.Parse(
            $"processor [{_step.Type}] doesn't support one or more provided configuration "
                + $"parameters [{string.Join(", ", _unread)}]"
        );
    }

    public IngestException Error(string? option, string reason) =>
        new("parse_exception", option is null ? reason : $"[{option}] {reason}")
        {
            Details = new MapValue
            {
                ["property_name"] = option is null ? null : new TextValue(option),
                ["processor_type"] = _step.Type,
                ["processor_tag"] = _step["tag"] as TextValue,
            },
        };

    private IngestException Missing(string name) => Error(name, "required property is missing");

    private T? Optional<T>(string name, string kind)
        where T : Value
    {
        var value = Optional(name);
        if (value is null)
        {
            return null;
        }

        return value as T ?? throw Error(name, $"property isn't a {kind}, but of type [{value.JavaType}]");
    }
}
