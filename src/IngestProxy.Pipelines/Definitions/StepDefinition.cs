using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Definitions;

/// <summary>
/// One step as it was written. Nothing here is checked: that is for the step's factory, or for the cluster.
/// </summary>
/// <param name="Type">The processor's name.</param>
/// <param name="Body">Its options; a <c>script</c> may have just a string.</param>
internal sealed record StepDefinition(string Type, Value Body)
{
    public const string OnFailureKey = "on_failure";

    private static readonly string[] CommonOptions = ["if", "tag", "description", "ignore_failure", OnFailureKey];

    /// <summary>The value of an option, or null if the option is absent or holds a JSON null.</summary>
    public Value? this[string option]
    {
        get
        {
            var value = (Body as MapValue)?[option];
            return value is NullValue ? null : value;
        }
    }

    public string? Tag => this["tag"]?.AsText();

    public IReadOnlyList<StepDefinition> OnFailure => ReadList(this[OnFailureKey]);

    /// <summary>The steps that a <c>foreach</c> runs. Any other step has none.</summary>
    public IReadOnlyList<StepDefinition> LoopSteps => Type == "foreach" ? ReadEntry(this["processor"]) : [];

    /// <summary>Whether the step is or holds a <c>terminate</c> or a <c>reroute</c>.</summary>
    public bool MayEndPipeline => Flatten().Any(step => step.Type is "terminate" or "reroute");

    /// <summary>This step and all that are nested in it.</summary>
    public IEnumerable<StepDefinition> Flatten() =>
        LoopSteps.Concat(OnFailure).SelectMany(step => step.Flatten()).Prepend(this);

    /// <summary>Returns a copy with one option set. A null value removes the option.</summary>
    public StepDefinition With(string option, Value? value)
    {
        var options = (Body as MapValue)?.Copy() ?? new MapValue();
        options[option] = value;
        return this with { Body = options };
    }

    /// <summary>The processor alone, without the options that every step has.</summary>
    public StepDefinition WithoutCommonOptions()
    {
        if (Body is not MapValue options)
        {
            return this;
        }

        options = options.Copy();
        foreach (var option in CommonOptions)
        {
            options.Remove(option);
        }

        return this with
        {
            Body = options,
        };
    }

    public MapValue ToValue() => new() { [Type] = Body };

    /// <summary>One object with several processors in it counts as several steps, in written order.</summary>
    public static IReadOnlyList<StepDefinition> ReadList(Value? list) =>
        list is ListValue entries ? [.. entries.SelectMany(ReadEntry)] : [];

    /// <summary>Whether <see cref="ReadList"/> loses nothing of <paramref name="list"/>.</summary>
    public static bool IsList(Value? list) => list is ListValue entries && entries.All(entry => entry is MapValue);

    public static ListValue ToList(IEnumerable<StepDefinition> steps) => new(steps.Select(step => step.ToValue()));

    private static IReadOnlyList<StepDefinition> ReadEntry(Value? entry) =>
        entry is MapValue map ? [.. map.Select(member => new StepDefinition(member.Key, member.Value))] : [];
}
