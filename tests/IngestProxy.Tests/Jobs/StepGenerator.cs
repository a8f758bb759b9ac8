using IngestProxy.Pipelines.Values;

namespace IngestProxy.Tests.Jobs;

/// <summary>Makes <c>xml</c> and <c>gsub</c> steps with small documents, some of them faulty.</summary>
internal sealed class StepGenerator(int seed)
{
    private static readonly string[] Names = ["a", "B", "b", "a.b", "p:c", "é", "_id", "_ingest.k", "held"];
    private static readonly string[] Texts =
    [
        "",
        " ",
        "x",
        " y\n",
        "é😀",
        "&amp;&#10;",
        "\"\\",
        "12",
        "<![CDATA[<z>]]>",
        "<!-- c -->",
        "<?p?>",
        "\u2028",
    ];

    private static readonly string[] Targets = ["x", "out", "out.deep", "held.k", "_ingest.t", "_id", "list.0", ""];
    private static readonly string[] XPaths =
    [
        "//a",
        "//@*",
        "count(//*)",
        "1 div 3",
        "boolean(//b)",
        "/*/*[last()]",
        "name(/*)",
        "//text()",
    ];

    private static readonly string[] NestedFlags =
    [
        "force_array",
        "force_content",
        "to_lower",
        "remove_namespaces",
        "remove_empty_values",
        "store_xml",
    ];

    private static readonly string[] FlatFlags = ["merge_cdata", "include_comments", "remove_empty_values"];

    private readonly Random _random = new(seed);

    /// <returns>A step and a document, as JSON.</returns>
    public (string Step, string Source) Next()
    {
        var options = new MapValue { ["field"] = "x" };
        if (OneIn(2))
        {
            options["target_field"] = Pick(Targets);
        }

        var (type, input) = OneIn(4) ? ("gsub", Gsub(options)) : ("xml", Xml(options));
        var source = new MapValue
        {
            ["x"] = input,
            ["held"] = "text",
            ["list"] = new ListValue { 1 },
        };
        return (new MapValue { [type] = options }.ToString(), source.ToString());
    }

    private Value Gsub(MapValue options)
    {
        options["pattern"] = Pick(@"(\s+)", "(.)", "(x?)", "^(.)", "(none)");
        options["replacement"] = Pick("", "[$1]", "\n\"", "\ud83d");
        string Text() => string.Concat(_random.GetItems(Texts, 3));
        return OneIn(3) ? new ListValue { Text(), OneIn(4) ? 1 : (Value)Text() } : Text();
    }

    private Value Xml(MapValue options)
    {
        var isFlat = OneIn(2);
        options["layout"] = isFlat ? "flat" : "nested";
        foreach (var flag in (isFlat ? FlatFlags : NestedFlags).Where(_ => OneIn(3)))
        {
            options[flag] = OneIn(2);
        }

        if (isFlat && OneIn(3))
        {
            options["path_separator"] = ".";
        }

        if (isFlat && OneIn(3))
        {
            options["exclude"] = new ListValue { ".*@b" };
        }

        if (!isFlat && OneIn(2))
        {
            options["xpath"] = new MapValue { [Pick(XPaths)] = Pick(Targets), [Pick(XPaths)] = "found" };
        }

        var xml = Pick("", "\uFEFF", "<?xml version='1.1'?>", "\n") + Element(depth: 0);
        return OneIn(8) ? xml.Remove(_random.Next(xml.Length), 1) : xml;
    }

    private string Element(int depth)
    {
        var name = Pick(Names);
        var declaration = depth == 0 ? " xmlns:p='u'" : "";
        var attributes = Names.Where(_ => OneIn(6)).Select(attribute => $" {attribute}='{Pick(Texts[..8])}'");
        var children = Enumerable
            .Range(0, _random.Next(5))
            .Select(_ => depth < 3 && OneIn(2) ? Element(depth + 1) : Pick(Texts));
        return $"<{name}{declaration}{string.Concat(attributes)}>{string.Concat(children)}</{name}>";
    }

    private bool OneIn(int count) => _random.Next(count) == 0;

    private string Pick(params string[] choices) => choices[_random.Next(choices.Length)];
}
