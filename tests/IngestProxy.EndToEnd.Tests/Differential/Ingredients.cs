namespace IngestProxy.EndToEnd.Tests.Differential;

/// <summary>What the <see cref="Generator"/> picks from. An entry listed twice is picked twice as often.</summary>
internal static class Ingredients
{
    // csharpier-ignore
    public static readonly string[] Paths =
    [
        "a", "a", "b", "b", "s", "s", "m", "m.a", "m.l", "m.l.0", "l", "l", "l.0", "l.0", "l.1", "l.2", "l.0.a", "l.x",
        "new", "new.deep", "_ingest.x",
    ];

    public static readonly string[] PathsInLoop = ["_ingest._value", "_ingest._value", "_ingest._value.a", "s"];

    /// <summary>As JSON.</summary>
    public static readonly string[] Values =
    [
        "1",
        "-7",
        "0",
        "3000000000",
        "2.5",
        "1.0",
        "1e21",
        "true",
        "false",
        "\"\"",
        "\"12\"",
        "\"-3.50\"",
        "\"TRUE\"",
        "\"0x1F\"",
        "\" a b \"",
        "\"text\"",
        "\"\\t\\\"q\\\" é😀\\n\"",
        "[]",
        "[1,\"12\"]",
        "[\" x\",\"y \",\" x\"]",
        "[{\"a\":1},{\"a\":\" z\"},{}]",
        "{}",
        "{\"a\":\"1\",\"l\":[2]}",
    ];

    /// <summary>As JSON. Each holds strings of over 2 kB, which may stay behind when steps are delegated.</summary>
    public static readonly string[] LargeValues =
    [
        Large('p'),
        $"[{Large('r')},{Large('q')},\"short\"]",
        $$"""[{"a":{{Large('t')}}},{"a":{{Large('u')}}}]""",
        $$"""{"a":{{Large('v')}},"l":[{{Large('w')}},{{Large('z')}}]}""",
    ];

    // csharpier-ignore
    public static readonly string[] Templates =
    [
        "{{a}}", "<{{{s}}}|{{ s }}>", "{{m.a}}{{none.deeper}}", "{{_index}}/{{_id}}", "{{l.0}}", "{{l.1.a}}",
        "{{_ingest._value}}", "{{_source.b}}", "{{#a}}x{{/a}}", "{{_ingest.x}}",
        "{{_ingest.on_failure_processor_type}}:{{_ingest.on_failure_processor_tag}}:{{{_ingest.on_failure_message}}}",
    ];

    public static readonly string[] Conditions =
    [
        "ctx.a == null",
        "ctx?.m?.a != null",
        "ctx.m.a == '1'",
        "ctx.a == 1",
        "ctx.a == ctx.b",
        "ctx.a",
        "ctx.b < 2",
        "ctx.b != 2.5 && ctx['s'] != \"text\"",
        "!ctx.containsKey('b') || ctx.b == true",
        "ctx.a instanceof Number && ctx.a >= 1",
        "ctx.s instanceof String && !ctx.s.isEmpty()",
        "ctx.l instanceof List && ctx.l.contains('12')",
        "ctx.l?.size() == 3",
        "ctx.s.startsWith(' a')",
        "['text', 1].contains(ctx.s)",
        "return !(ctx.m instanceof Map) || ctx.m.containsKey('a');",
        "ctx._id == '1' && ctx._routing == null",
        "ctx.size() % 2 == 0",
    ];

    /// <summary>The proxy cannot decide it, it reads no field of the source, and it always holds.</summary>
    public const string DelegatedCondition = "ctx._index.length() % 1 == 0";

    public static readonly string[] Scripts =
    [
        "ctx.b = ctx.a + 1",
        "ctx.m.seen = ctx.remove('s')",
        "ctx._routing = 'r'; ctx.l.add(ctx._id)",
        "ctx.l.add(ctx.l.remove(0))",
        "ctx.b = ctx.l[0].a",
        "ctx.remove('a')",
        "ctx.remove('s'); ctx.m.remove('a');",
        "ctx.m?.remove('l')",
    ];

    public static readonly (string Pattern, string Replacement)[] Substitutions =
    [
        (@"\s+", " "),
        (@"(?i)(?<v>[AEIOU])(\w)?", "$2${v}\\$"),
        (@"^|$", "|"),
        (@"\b", "/"),
        (".", "$0$0"),
        (@"\p{IsLatin}", "_"),
        (@"(\d)", "$12"),
        ("x", "$3"),
    ];

    private static string Large(char letter) => $"\" {new string(letter, 2100)} end\"";
}
