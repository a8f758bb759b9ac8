using System.Text.Json.Nodes;

namespace IngestProxy.EndToEnd.Tests.Differential;

/// <summary>
/// Makes pipelines and documents over a few fields, so that steps often meet what other steps have left.
/// </summary>
/// <param name="seed">The same seed makes the same pipelines and documents.</param>
/// <param name="anyStep">Whether to use steps that only the cluster can run, too.</param>
/// <param name="callable">The stored pipelines that a <c>pipeline</c> step may call.</param>
internal sealed class Generator(int seed, bool anyStep, IReadOnlyList<string> callable)
{
    private const int MaxDepth = 2;

    // csharpier-ignore
    private static readonly string[] NativeAnywhere =
    [
        "set", "set", "set", "remove", "remove", "rename", "append", "append", "convert", "convert", "gsub", "trim",
    ];

    private static readonly string[] Native = [.. NativeAnywhere, "foreach", "fail", "drop"];
    private static readonly string[] Delegated = ["uppercase", "split", "join", "sort", "script", "script"];

    private readonly Random _random = new(seed);

    public JsonObject Document()
    {
        var source = new JsonObject();
        foreach (var key in new[] { "a", "b", "s", "m", "l" }.Where(_ => Chance(85)))
        {
            var values = Chance(25) ? Ingredients.LargeValues : Ingredients.Values;
            if (Chance(85))
            {
                values = [.. values.Where(value => IsUsualFor(key, value))];
            }

            source[key] = Chance(8) ? null : JsonNode.Parse(Pick(values));
        }

        return new JsonObject
        {
            ["_index"] = "books",
            ["_id"] = "1",
            ["_source"] = source,
        };
    }

    public JsonObject Pipeline(int mostSteps)
    {
        var pipeline = new JsonObject { ["processors"] = Steps(mostSteps, 0, Ingredients.Paths) };
        if (Chance(40))
        {
            pipeline["on_failure"] = Steps(2, 1, Ingredients.Paths);
        }

        return pipeline;
    }

    private static bool IsUsualFor(string key, string json) =>
        key switch
        {
            "s" => json[0] == '"',
            "m" => json[0] == '{',
            "l" => json[0] == '[',
            _ => true,
        };

    private JsonArray Steps(int most, int depth, string[] paths) =>
        [.. Enumerable.Range(0, _random.Next(1, most + 1)).Select(_ => Step(depth, paths))];

    private JsonObject Step(int depth, string[] paths)
    {
        var type = PickType(depth);
        var options = Options(type, depth, paths);
        var canIgnoreMissing = options.ContainsKey("field") && type is not ("set" or "append" or "join" or "sort");
        if (canIgnoreMissing && Chance(60))
        {
            options["ignore_missing"] = true;
        }

        if (type is "fail" or "drop" || Chance(25))
        {
            options["if"] = Pick(Ingredients.Conditions);
        }
        else if (anyStep && Chance(25))
        {
            options["if"] = Ingredients.DelegatedCondition;
        }

        if (Chance(30))
        {
            options["tag"] = $"tag{_random.Next(100)}";
        }

        if (Chance(35))
        {
            options["ignore_failure"] = true;
        }
        else if (depth < MaxDepth && Chance(45))
        {
            options["on_failure"] = Steps(2, depth + 1, paths);
        }

        return new JsonObject { [type] = options };
    }

    private string PickType(int depth)
    {
        if (callable.Count > 0 && Chance(7))
        {
            return "pipeline";
        }

        if (anyStep && Chance(35))
        {
            return Pick(Delegated);
        }

        return Pick(depth < MaxDepth ? Native : NativeAnywhere);
    }

    private JsonObject Options(string type, int depth, string[] paths)
    {
        var hasField = type is not ("fail" or "drop" or "script" or "pipeline");
        var options = hasField ? new JsonObject { ["field"] = Pick(paths) } : [];
        var mayHaveTarget = type is "convert" or "gsub" or "trim" or "uppercase";
        if (type == "rename" || (mayHaveTarget && Chance(30)))
        {
            options["target_field"] = Pick(paths);
        }

        switch (type)
        {
            case "set" or "append":
                AddValue(options, isSet: type == "set");
                break;
            case "remove" when Chance(30):
                options["field"] = new JsonArray(Pick(paths), Pick(paths));
                break;
            case "convert":
                options["type"] = Pick(["integer", "long", "double", "boolean", "string"]);
                break;
            case "gsub":
                (options["pattern"], options["replacement"]) = Pick(Ingredients.Substitutions);
                break;
            case "foreach":
                options["field"] = Chance(80) ? "l" : Pick(["a", "b", "s"]);
                options["processor"] = Step(depth + 1, Ingredients.PathsInLoop);
                break;
            case "fail":
                options["message"] = Pick(Ingredients.Templates);
                break;
            case "split" or "join":
                options["separator"] = " ";
                break;
            case "script":
                options["source"] = Pick(Ingredients.Scripts);
                break;
            case "pipeline":
                options["name"] = Pick(callable);
                break;
        }

        return options;
    }

    private void AddValue(JsonObject options, bool isSet)
    {
        options["value"] = Chance(50) ? Pick(Ingredients.Templates) : JsonNode.Parse(Pick(Ingredients.Values));
        if (Chance(40))
        {
            options[isSet ? "override" : "allow_duplicates"] = false;
        }

        if (isSet && Chance(25))
        {
            options["ignore_empty_value"] = true;
        }

        if (isSet && Chance(8))
        {
            (options["field"], options["value"]) = (Pick(["_id", "_routing", "_index"]), "x{{b}}");
        }
    }

    private bool Chance(int percent) => _random.Next(100) < percent;

    private T Pick<T>(IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];
}
