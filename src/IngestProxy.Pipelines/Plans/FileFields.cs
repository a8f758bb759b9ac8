using System.Buffers.Text;
using System.Text.RegularExpressions;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Plans;

/// <summary>
/// The fields of an incoming document from which a pipeline's extraction steps take their input: their own
/// <c>field</c>, and those that earlier steps move or copy there. It tells whether a partial update brings a new file.
/// </summary>
internal sealed partial class FileFields
{
    private const string LoopValue = "_ingest._value";
    private const string AnyItem = "*";

    // Shorter base64 cannot be told from an ordinary word.
    private const int ShortestGuess = 24;

    private readonly HashSet<string> _paths = [];

    // Set where a script or a call by template hides which field a file comes from.
    private readonly bool _mayBeAnyField;

    public FileFields(PipelineDefinition pipeline, ExtractionSteps steps)
    {
        // From the last step to the first, so that each step is judged by what the later ones read.
        var called = new HashSet<(PipelineDefinition, string)>();
        foreach (var (step, loop) in InOrder(pipeline, LoopValue, steps, called).Reverse())
        {
            if (OwnProcessors.Includes(step))
            {
                _paths.UnionWith(PathsIn(step["field"], loop));
            }
            else if (ExtractionSteps.CallsByTemplate(step) || IsScriptThatNamesAFile(step))
            {
                _mayBeAnyField = true;
            }
            else
            {
                AddOrigins(step, loop);
            }
        }
    }

    public bool AreIn(MapValue fields) =>
        _paths.Any(path => HasFileAt(fields, path.Split('.'))) || (_mayBeAnyField && HasWhatLooksLikeAFile(fields));

    // Each step that may run, with the path that _ingest._value stands for in it.
    private static IEnumerable<(StepDefinition Step, string Loop)> InOrder(
        PipelineDefinition pipeline,
        string loop,
        ExtractionSteps steps,
        HashSet<(PipelineDefinition, string)> called
    )
    {
        const int MostCalls = 1000; // A pipeline that calls itself in a loop has a new path each time.
        if (called.Count >= MostCalls || !called.Add((pipeline, loop)))
        {
            return [];
        }

        return [.. pipeline.Steps.Concat(pipeline.OnFailure).SelectMany(step => WithInnerSteps(step, loop))];

        IEnumerable<(StepDefinition, string)> WithInnerSteps(StepDefinition step, string stepLoop)
        {
            var itemPath = $"{PathsIn(step["field"], stepLoop).FirstOrDefault()}.{AnyItem}";
            var isTooDeep = itemPath.Count('.') > JsonReader.MaxDepth / 10;
            return
            [
                (step, stepLoop),
                .. isTooDeep ? [] : step.Looped.SelectMany(inner => WithInnerSteps(inner, itemPath)),
                .. steps.CalledBy(step) is { } callee ? InOrder(callee, stepLoop, steps, called) : [],
                .. step.OnFailure.SelectMany(inner => WithInnerSteps(inner, stepLoop)),
            ];
        }
    }

    private static IEnumerable<string> PathsIn(Value? option, string loop) =>
        (option?.Strings() ?? []).Select(path => Resolve(path, loop));

    private static string Resolve(string path, string loop)
    {
        const string Source = "_source.";
        if (IsAtOrBelow(path, LoopValue))
        {
            return loop + path[LoopValue.Length..];
        }

        return path.StartsWith(Source, StringComparison.Ordinal) ? path[Source.Length..] : path;
    }

    private static bool IsAtOrBelow(string path, string ancestor) =>
        path == ancestor || path.StartsWith($"{ancestor}.", StringComparison.Ordinal);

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
            TextValue { Json: { Length: >= ShortestGuess } json } => json.Span[0] == '<' || Base64.IsValid(json.Span),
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

        var words = step.Bare().Body.Strings().SelectMany(text => Word().Matches(text)).Select(word => word.Value);
        return words.Intersect(_paths.Select(path => path.Split('.')[0])).Any();
    }

    // If the step writes a field that holds a file, the field that it writes from holds one too.
    private void AddOrigins(StepDefinition step, string loop)
    {
        var writesItsField = step.Type is "set" or "append";
        var variables = (step["value"]?.Strings() ?? []).SelectMany(text => Variable().Matches(text));
        var origins = writesItsField
            ? PathsIn(step["copy_from"], loop)
                .Concat(variables.Select(variable => Resolve(variable.Groups[1].Value, loop)))
            : PathsIn(step["field"], loop);
        var found =
            from target in PathsIn(step[writesItsField ? "field" : "target_field"], loop)
            from path in _paths
            where IsAtOrBelow(path, target)
            from origin in origins
            select origin + path[target.Length..];

        const int MostPaths = 1000; // Each step can double their number.
        _paths.UnionWith(found.Take(Math.Max(0, MostPaths - _paths.Count)).ToList());
    }

    [GeneratedRegex(@"\w+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\{\{\{?\s*([\w@][^\s{}]*)\s*\}\}\}?")]
    private static partial Regex Variable();
}
