using System.Buffers.Text;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// The fields of an incoming document from which a pipeline's extraction steps take their input: their own
/// <c>field</c>, and those that earlier steps move or copy there. It tells whether a partial update brings a new file.
/// </summary>
internal sealed partial class FileFields
{
    private const string AnyItem = "*";

    // Shorter base64 cannot be told from an ordinary word.
    private const int MinGuessedFileLength = 24;

    private readonly HashSet<string> _paths = [];

    // Set where a script or a call by template hides which field a file comes from.
    private readonly bool _mayBeAnyField;

    public FileFields(PipelineDefinition pipeline, ExtractionSteps steps)
    {
        // From the last step to the first, so that each step is judged by what the later ones read.
        var called = new HashSet<(PipelineDefinition, string)>();
        foreach (var (step, itemPath) in StepsInOrder(pipeline, StepPaths.LoopValue, steps, called).Reverse())
        {
            if (ExtractionProcessors.Includes(step))
            {
                _paths.UnionWith(PathsIn(step["field"], itemPath));
            }
            else if (ExtractionSteps.CallsByTemplate(step) || IsScriptThatNamesAFile(step))
            {
                _mayBeAnyField = true;
            }
            else
            {
                AddOrigins(step, itemPath);
            }
        }
    }

    /// <summary>Whether the fields of a document or an update hold a file in any of these places.</summary>
    public bool AreIn(MapValue fields) =>
        _paths.Any(path => HasFileAt(fields, path.Split('.'))) || (_mayBeAnyField && HasWhatLooksLikeAFile(fields));

    // Lists each step that may run, with the path that _ingest._value stands for in it.
    private static IEnumerable<StepInLoop> StepsInOrder(
        PipelineDefinition pipeline,
        string itemPath,
        ExtractionSteps steps,
        HashSet<(PipelineDefinition, string)> called
    )
    {
        const int MaxCalls = 1000; // A pipeline that calls itself in a loop has a new path each time.
        if (called.Count >= MaxCalls || !called.Add((pipeline, itemPath)))
        {
            return [];
        }

        return [.. pipeline.Steps.Concat(pipeline.OnFailure).SelectMany(step => WithInnerSteps(step, itemPath))];

        IEnumerable<StepInLoop> WithInnerSteps(StepDefinition step, string stepItemPath)
        {
            List<StepInLoop> found = [new(step, stepItemPath)];
            var innerItemPath = $"{PathsIn(step["field"], stepItemPath).FirstOrDefault()}.{AnyItem}";
            var isTooDeep = innerItemPath.Count('.') > JsonReader.MaxDepth / 10;
            if (!isTooDeep)
            {
                found.AddRange(step.LoopSteps.SelectMany(inner => WithInnerSteps(inner, innerItemPath)));
            }

            if (steps.CalledBy(step) is { } callee)
            {
                found.AddRange(StepsInOrder(callee, stepItemPath, steps, called));
            }

            found.AddRange(step.OnFailure.SelectMany(inner => WithInnerSteps(inner, stepItemPath)));
            return found;
        }
    }

    private static IEnumerable<string> PathsIn(Value? option, string itemPath) =>
        (option?.Strings() ?? []).Select(path => Resolve(path, itemPath));

    private static string Resolve(string path, string itemPath)
    {
        const string SourcePrefix = "_source.";
        if (StepPaths.IsAtOrBelow(path, StepPaths.LoopValue))
        {
            return itemPath + path[StepPaths.LoopValue.Length..];
        }

        return path.StartsWith(SourcePrefix, StringComparison.Ordinal) ? path[SourcePrefix.Length..] : path;
    }

    private static bool HasFileAt(Value value, ReadOnlyMemory<string> keys)
    {
        if (keys.IsEmpty)
        {
            return value is TextValue or BytesValue || FileObject.In(value) is not null;
        }

        var key = keys.Span[0];
        IEnumerable<Value> inside = value switch
        {
            MapValue map when key == AnyItem => map.Select(member => member.Value),
            MapValue map when map[key] is { } member => [member],
            ListValue list when key == AnyItem || int.TryParse(key, out _) => list,
            _ => [],
        };
        return inside.Any(inner => HasFileAt(inner, keys[1..]));
    }

    private static bool HasWhatLooksLikeAFile(Value value) =>
        value switch
        {
            BytesValue => true,
            TextValue { Json: { Length: >= MinGuessedFileLength } json } => json.Span[0] == '<'
                || Base64.IsValid(json.Span),
            MapValue map => map.Any(member => HasWhatLooksLikeAFile(member.Value)),
            ListValue list => list.Any(HasWhatLooksLikeAFile),
            _ => false,
        };

    private bool IsScriptThatNamesAFile(StepDefinition step)
    {
        if (step.Type != "script")
        {
            return false;
        }

        var words = step.WithoutCommonOptions()
            .Body.Strings()
            .SelectMany(text => Word().Matches(text))
            .Select(word => word.Value);
        var topLevelKeys = _paths.Select(path => path.Split('.')[0]);
        return words.Intersect(topLevelKeys).Any();
    }

    // If the step writes a field that holds a file, the field that it writes from holds one too.
    private void AddOrigins(StepDefinition step, string itemPath)
    {
        var writesItsField = step.Type is "set" or "append";
        var origins = writesItsField ? PathsCopiedBy(step, itemPath) : PathsIn(step["field"], itemPath);
        var found =
            from target in PathsIn(step[writesItsField ? "field" : "target_field"], itemPath)
            from path in _paths
            where StepPaths.IsAtOrBelow(path, target)
            from origin in origins
            select origin + path[target.Length..];

        const int MaxPaths = 1000; // Each step can double their number.
        _paths.UnionWith(found.Take(Math.Max(0, MaxPaths - _paths.Count)).ToList());
    }

    // The fields that a "set" or an "append" reads: its copy_from, and the variables in its value.
    private static IEnumerable<string> PathsCopiedBy(StepDefinition step, string itemPath)
    {
        var variables = (step["value"]?.Strings() ?? []).SelectMany(text => Template.AnyVariable().Matches(text));
        var variablePaths = variables.Select(variable => Resolve(variable.Groups[1].Value, itemPath));
        return PathsIn(step["copy_from"], itemPath).Concat(variablePaths);
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();
}
