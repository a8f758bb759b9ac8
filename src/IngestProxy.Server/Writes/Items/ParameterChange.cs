using IngestProxy.Pipelines.Values;

namespace IngestProxy.Writes.Items;

/// <summary>
/// A parameter of a write, such as <c>_index</c> or <c>routing</c>, and its new value. Null removes it.
/// </summary>
internal readonly record struct ParameterChange(string Name, Value? Value)
{
    public const string DynamicTemplates = "dynamic_templates";

    /// <summary>The value as a query spells it.</summary>
    public string? Text => Value?.AsText() ?? Value?.ToString();
}
