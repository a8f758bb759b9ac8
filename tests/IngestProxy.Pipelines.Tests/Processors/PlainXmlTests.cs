using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using CsCheck;
using IngestProxy.Pipelines.Budgets;
using IngestProxy.Pipelines.Definitions;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Processors.Xml;
using IngestProxy.Pipelines.Processors.Xml.Plain;
using IngestProxy.Pipelines.Transforms;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Processors;

/// <summary>
/// The fast path of the nested layout gives the very bytes, or the very error, of the general reader.
/// </summary>
public sealed class PlainXmlTests
{
    private static readonly PlainShape Default = new(false, false, false, false, MaxDepth: 100);
    private static readonly JsonSerializerOptions FewEscapes = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    // csharpier-ignore
    private static readonly Gen<string> Name = AnyOf(
        "a", "a", "A", "b", "Item", "x:y", "x:y:z", "_1.-", "xmlns", "xml:lang",
        "x:"
    );

    // csharpier-ignore
    private static readonly Gen<string> Text = AnyOf(
        "",
        " ", "\n  ", "\r\n", "\r", "\t", "word", "two words", "Fähre", "潮", "🌊",
        "\"",
        "'", "\\", "/", ">", "]", "\u007F", "\u0085", "\u00A0", "\u3000", "\uFEFF", "&amp;", "&lt;", "&gt;", "&quot;",
        "&apos;", "&#32;", "&#9;", "&#13;", "&#10;", "&#xE9;", "&#x1F30A;",
        "&#8195;"
    )
        .Array[0, 2]
        .Select(string.Concat);

    private static readonly Gen<string> Attribute = Gen.Select(
        Name,
        Text,
        AnyOf("=", " = "),
        AnyOf("\"", "'"),
        (name, value, sign, quote) => $" {name}{sign}{quote}{value}{quote}"
    );

    private static readonly Gen<string> Element = Gen.Recursive<string>(
        (depth, inner) =>
            Gen.Select(
                Name,
                Attribute.Array[0, depth % 3].Select(string.Concat),
                Gen.Frequency(
                        (depth < 4 ? 6 : 0, inner),
                        (3, Text),
                        (2, Gen.Const("\n ")),
                        (1, Text.Select(text => $"<![CDATA[{text}]]>")),
                        (1, Text.Select(text => $"<!--{text}-->"))
                    )
                    .Array[0, 3]
                    .Select(string.Concat),
                AnyOf("", "", " ", "/"),
                (name, attributes, content, end) =>
                    end == "/" ? $"<{name}{attributes}/>" : $"<{name}{attributes}{end}>{content}</{name}{end}>"
            )
    );

    private static readonly Gen<string> Document = Gen.Select(
        AnyOf(
            "",
            "",
            "\n",
            "<?xml version=\"1.0\"?>",
            "<?xml version='1.0' encoding='utf-8' ?>\r\n",
            "<!-- c -->",
            " <?xml version=\"1.0\" encoding=\"utf-16\" standalone=\"no\"?>",
            "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>"
        ),
        Element,
        AnyOf("", "\n", "<!---->"),
        (start, root, end) => start + root + end
    );

    // csharpier-ignore
    private static readonly Gen<string> Damage = AnyOf(
        "",
        "<",
        ">",
        "/",
        "&",
        ";",
        "=",
        "\"",
        "'", " ", "-", "--", "]]>", "!", "?", ":", "1", "é", "\0", "\u001F", "\f", "\uFFFE", "\uFFFF", "&#0;",
        "&#xD800;", "&#xFFFF;", "&#x110000;", "&#X41;", "&#-1;", "&# 65;", "&#xFFFFFFFF;", "&nbsp;", "<?p?>",
        "<!DOCTYPE a>", "<a/>", "</a>", " xml:space='x'", " a='1' a='2'", "<![CDATA[",
        "<!--"
    );

    private static readonly Gen<string> DamagedDocument = Gen.Select(
        Document,
        Gen.Int[0, 999],
        Gen.Int[0, 2],
        Damage,
        Spoil
    );

    [Theory]
    [InlineData("<a/>")]
    [InlineData(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\r\n<a b='1'>\r\n <c>Fähre &amp; "
            + "🌊</c><!-- d --><c><![CDATA[<e>]]></c>\r\n</a>\r\n"
    )]
    [InlineData("<s:a xmlns:s='urn:s' xml:lang='de'><s:b/>text</s:a>")]
    public void What_programs_write_takes_the_fast_path(string xml)
    {
        Assert.True(PlainXml.TryConvert(Escaped(xml, escapesAll: true), Default, out _));
        Assert.True(PlainXml.TryConvert(Escaped(xml, escapesAll: false), Default, out _));
    }

    [Theory]
    [InlineData(false, 5000)]
    [InlineData(true, 500)]
    public void Both_paths_give_the_same(bool isDamaged, int leastFast)
    {
        var random = PCG.Parse("0N0XIzNsQ0O2");
        var fast = 0;
        var cases = Gen.Select(isDamaged ? DamagedDocument : Document, Gen.Bool.Array[5]);
        for (var round = 0; round < 10_000; round++)
        {
            var (xml, flags) = cases.Generate(random, null, out _);
            var json = Escaped(xml, escapesAll: flags[4]);
            AssertSame(
                json,
                new MapValue
                {
                    ["to_lower"] = flags[0],
                    ["force_content"] = flags[1],
                    ["force_array"] = flags[2],
                    ["remove_empty_values"] = flags[3],
                }
            );
            if (PlainXml.TryConvert(json, Default, out _))
            {
                fast++;
            }
        }

        Assert.InRange(fast, leastFast, 9999);
    }

    [Fact]
    public void Both_paths_give_the_same_at_the_edges()
    {
        static string Repeat(int times, Func<int, string> piece) =>
            string.Concat(Enumerable.Range(0, times).Select(piece));
        string[] documents =
        [
            .. Enumerable.Range(62, 5).Select(count => Repeat(count, _ => "<a>") + "x" + Repeat(count, _ => "</a>")),
            .. Enumerable.Range(62, 5).Select(count => $"<a>{Repeat(count, at => $"<b{at}>x</b{at}>")}</a>"),
            .. Enumerable.Range(62, 5).Select(count => $"<a{Repeat(count, at => $" b{at}=''")}/>"),
            Repeat(60, _ => "<a>"),
            $"<a>{Repeat(5000, _ => "<b/>")}</a>",
            $"<a>{Repeat(9000, _ => "\\\\")}</a>",
            @"<a>\ud83c</a>",
            @"<a>\udf0a</a>",
            @"<a>\ud83c\n</a>",
            @"<a>\r\r\n\u000ax\u000D\ny\/</a>",
        ];
        byte[][] notUtf8 =
        [
            [.. "<a>"u8, 0xC3, .. "</a>"u8],
            [.. "<a>"u8, 0xED, 0xA0, 0x80, .. "</a>"u8],
        ];

        foreach (var json in documents.Select(Encoding.UTF8.GetBytes).Concat(notUtf8))
        {
            AssertSame(json, []);
            AssertSame(json, new MapValue { ["force_array"] = true, ["force_content"] = true }, maxDepth: 63);
        }
    }

    private static string Spoil(string xml, int place, int cut, string damage)
    {
        var at = place % xml.Length;
        return xml[..at] + damage + xml[Math.Min(at + cut, xml.Length)..];
    }

    private static Gen<string> AnyOf(params string[] choices) =>
        Gen.Int[0, choices.Length - 1].Select(at => choices[at]);

    private static byte[] Escaped(string xml, bool escapesAll) =>
        JsonSerializer.SerializeToUtf8Bytes(xml, escapesAll ? null : FewEscapes)[1..^1];

    // Only a trial takes the fast path.
    private static void AssertSame(byte[] json, MapValue options, int maxDepth = 100)
    {
        options["field"] = "x";
        var transform = new XmlTransform(
            new ProcessorConfig(new StepDefinition("xml", options)),
            new PipelineOptions { MaxXmlDepth = maxDepth }
        );

        var general = Describe(trial: null);
        var fast = Describe(new Trial(json.Length));

        Assert.True(
            general == fast,
            $"{Encoding.UTF8.GetString(json)} with {options}\ngeneral: {general}\nfast:    {fast}"
        );

        string Describe(Trial? trial)
        {
            var outcome = TransformOutcome.Of(transform, new TextValue(json), trial);
            using var output = new OutputBuffer();
            foreach (var write in outcome.Writes)
            {
                JsonWriter.Write(write.Value, output);
            }

            return $"{Encoding.UTF8.GetString(output.ToArray())} {outcome.Failure?.Message} "
                + $"{outcome.Failure?.InnerException?.Message}";
        }
    }
}
