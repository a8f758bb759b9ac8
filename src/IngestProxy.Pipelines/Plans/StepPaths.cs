using IngestProxy.Pipelines.Definitions;

namespace IngestProxy.Pipelines.Plans;

/// <summary>A step, with the field that the innermost <c>foreach</c> around it loops over.</summary>
/// <param name="Step">The step.</param>
/// <param name="ItemPath">
/// What <c>_ingest._value</c> stands for in the step, such as <c>files.*</c>. Outside a loop it stands for itself.
/// </param>
internal readonly record struct StepInLoop(StepDefinition Step, string ItemPath);

/// <summary>Compares the dotted paths that steps name, without a document to look them up in.</summary>
internal static class StepPaths
{
    /// <summary>The path under which the steps of a <c>foreach</c> see the current item.</summary>
    public const string LoopValue = "_ingest._value";

    public static bool IsAtOrBelow(string path, string ancestor) =>
        path.StartsWith(ancestor, StringComparison.Ordinal)
        && (path.Length == ancestor.Length || path[ancestor.Length] == '.');
}
