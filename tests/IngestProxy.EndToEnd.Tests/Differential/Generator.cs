using System.Text.Json.Nodes;

namespace IngestProxy.EndToEnd.Tests.Differential;

/// <summary>Makes pipelines and documents over a few fields, so that steps often meet what other steps have left.</summary>
internal sealed class Generator(int seed, bool anyStep)
{
    private static readonly string[] Paths =
        ["a", "a", "b", "b", "s", "s", "m", "m.a", "m.l", "l", "l", "l.0", "l.2", "l.x", "new", "new.deep", "_ingest.x"];
    private static readonly string[] InLoop = ["_ingest._value", "_ingest._value", "_ingest._value.a", "s"];

    private static readonly string[] Values =
    [
        "1", "-7", "0", "3000000000", "2.5", "1.0", "1e21", "true", "false", "\"\"", "\"12\"", "\"-3.50\"", "\"TRUE\"", "\"0x1F\"",
            "\" a b \"",
        "\"text\"", "\"\\t\\\"q\\\" é😀\\n\"", "[]", "[1,\"12\"]", "[\" x\",\"y \",\" x\"]", "[{\"a\":1},{\"a\":\" z\"},{}]", "{}",
            "{\"a\":\"1\",\"l\":[2]}",
    ];

    private static readonly string[] Templates =
    [
        "{{a}}", "<{{{s}}}|{{ s }}>", "{{m.a}}{{none.deeper}}", "{{_index}}/{{_id}}", "{{l.0}}", "{{_ingest._value}}", "{{_source.b}}",
        "{{_ingest.on_failure_processor_type}}:{{_ingest.on_failure_processor_tag}}:{{{_ingest.on_failure_message}}}", "{{#a}}x{{/a}}",
            "{{_ingest.x}}",
    ];

    private static readonly string[] Conditions =
    [
        "ctx.a == null", "ctx?.m?.a != null", "ctx.m.a == '1'", "ctx.a == 1", "ctx.b != 2.5 && ctx['s'] != \"text\"", "ctx.a == ctx.b",
            "ctx.a",
        "!ctx.containsKey('b') || ctx.b == true", "ctx.a instanceof Number && ctx.a >= 1", "ctx.b < 2",
            "ctx.s instanceof String && !ctx.s.isEmpty()",
        "ctx.l instanceof List && ctx.l.contains('12')", "ctx.l?.size() == 3", "ctx.s.startsWith(' a')", "['text', 1].contains(ctx.s)",
        "return !(ctx.m instanceof Map) || ctx.m.containsKey('a');", "ctx._id == '1' && ctx._routing == null", "ctx.size() % 2 == 0",
    ];

    private static readonly (string Pattern, string Replacement)[] Substitutions =
    [
        (@"\s+", " "), (@"(?i)(?<v>[AEIOU])(\w)?", "$2${v}\\$"), (@"^|$", "|"), (@"\b", "/"), (".", "$0$0"), (@"\p{IsLatin}", "_"),
            (@"(\d)", "$12"), ("x", "$3"),
    ];

    private readonly Random _random = new(seed);

    public JsonObject Document()
    {
        var source = new JsonObject();
        foreach (var key in new[] { "a", "b", "s", "m", "l" }.Where(_ => Chance(85)))
        {
            var fitting =
                Values.Where(value => key switch { "s" => value[0] == '"', "m" => value[0] == '{', "l" => value[0] == '[', _ => true });
            source[key] = Chance(8) ? null : JsonNode.Parse(Pick(Chance(85) ? [.. fitting] : Values));
        }

        return new JsonObject { ["_index"] = "books", ["_id"] = "1", ["_source"] = source };
    }

    public JsonObject Pipeline()
    {
        var pipeline = new JsonObject { ["processors"] = Steps(5, 0, Paths) };
        if (Chance(40)) pipeline["on_failure"] = Steps(2, 1, Paths);
        return pipeline;
    }

    private JsonArray Steps(int most, int depth, string[] paths) =>
        [.. Enumerable.Range(0, _random.Next(1, most + 1)).Select(_ => Step(depth, paths))];

    private JsonObject Step(int depth, string[] paths)
    {
        string[] native =
            ["set", "set", "set", "remove", "rename", "append", "append", "convert", "convert", "gsub", "trim", "foreach", "fail", "drop"];
        var type = anyStep && Chance(35) ? Pick(["uppercase", "split", "join", "script"]) : Pick(depth < 2 ? native : native[..^3]);
        var options = Options(type, depth, paths);
        if (type is not ("set" or "append" or "fail" or "drop" or "script" or "join") && Chance(60)) options["ignore_missing"] = true;
        if (type is "fail" or "drop" || Chance(25)) options["if"] = Pick(Conditions);
        if (Chance(30)) options["tag"] = $"tag{_random.Next(100)}";
        if (Chance(35)) options["ignore_failure"] = true;
        else if (depth < 2 && Chance(45)) options["on_failure"] = Steps(2, depth + 1, paths);
        return new JsonObject { [type] = options };
    }

    private JsonObject Options(string type, int depth, string[] paths)
    {
        var options = type is "fail" or "drop" or "script" ? [] : new JsonObject { ["field"] = Pick(paths) };
        if (type is "rename" || (type is "convert" or "gsub" or "trim" or "uppercase" && Chance(30))) options["target_field"] = Pick(paths);
        switch (type)
        {
            case "set" or "append":
                options["value"] = Chance(50) ? Pick(Templates) : JsonNode.Parse(Pick(Values));
                if (Chance(40)) options[type == "set" ? "override" : "allow_duplicates"] = false;
                if (type == "set" && Chance(25)) options["ignore_empty_value"] = true;
                if (type == "set" && Chance(8)) (options["field"], options["value"]) = (Pick(["_id", "_routing", "_index"]), "x{{b}}");
                break;
            case "remove" when Chance(30): options["field"] = new JsonArray(Pick(paths), Pick(paths)); break;
            case "convert": options["type"] = Pick(["integer", "long", "double", "boolean", "string"]); break;
            case "gsub": (options["pattern"], options["replacement"]) = Pick(Substitutions); break;
            case "foreach":
                (options["field"], options["processor"]) =
                (Chance(80) ? "l" : Pick(["a", "b", "s"]), Step(depth + 1, InLoop)); break;
            case "fail": options["message"] = Pick(Templates); break;
            case "split" or "join": options["separator"] = " "; break;
            case "script":
                options["source"] =
                Pick(["ctx.b = ctx.a + 1", "ctx.m.seen = ctx.remove('s')", "ctx._routing = 'r'; ctx.l.add(ctx._id)"]); break;
        }

        return options;
    }

    private bool Chance(int percent) => _random.Next(100) < percent;

    private T Pick<T>(T[] choices) => choices[_random.Next(choices.Length)];
}
