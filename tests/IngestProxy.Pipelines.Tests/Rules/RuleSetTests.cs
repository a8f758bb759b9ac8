using IngestProxy.Extraction;
using IngestProxy.Extraction.Ocr;
using IngestProxy.Pipelines.Rules;

namespace IngestProxy.Pipelines.Tests.Rules;

public sealed class RuleSetTests
{
    private static readonly Rule Any = new("Rules:0", ["*"]);

    [Theory]
    [InlineData(-1, 100)]
    [InlineData(-7, 100)]
    [InlineData(500, 100)]
    [InlineData(20, 20)]
    public void The_lowest_cap_holds_and_never_raises_a_limit(int asked, int given) =>
        Assert.Equal(
            given,
            Apply(new() { MaxChars = asked }, Any with { MaxChars = 300 }, Any with { MaxChars = 100 }, Any).MaxChars
        );

    [Theory]
    [InlineData(false, true, null, "fra")]
    [InlineData(true, null, null, "fra")]
    [InlineData(false, null, null, null)]
    [InlineData(true, false, null, null)]
    [InlineData(true, false, true, null)]
    [InlineData(false, true, false, null)]
    public void Ocr_is_off_if_any_rule_says_so_and_else_on_if_anyone_does(
        bool inStep,
        bool? first,
        bool? second,
        string? languages
    ) =>
        Assert.Equal(
            languages,
            Apply(new() { OcrLanguages = inStep ? "fra" : null }, WithOcr(first), WithOcr(second)).OcrLanguages
        );

    [Fact]
    public void Always_outranks_on_but_not_off()
    {
        var always = Any with { Ocr = OcrMode.Always };

        Assert.True(Apply(new(), WithOcr(true), always) is { OcrReadsAllPictures: true, OcrLanguages: "fra" });
        Assert.True(Apply(new(), always, WithOcr(false)) is { OcrReadsAllPictures: false, OcrLanguages: null });
    }

    [Fact]
    public void The_charset_of_the_narrowest_rule_holds_in_any_order_and_lists_add_up()
    {
        var wide = Any with
        {
            Charset = "big5",
            SkippedNames = ["*.log"],
            Types = TypeFilter.Any with { Forbidden = ["image/*"] },
        };
        var narrow = new Rule("Rules:1", ["fi*"])
        {
            Charset = "gbk",
            SkippedNames = ["a"],
            Types = TypeFilter.Any with { Forbidden = ["*/zip"] },
        };

        var request = Apply(new() { Charset = "koi8-r" }, wide, narrow);

        Assert.Equal(("gbk", "gbk"), (request.Charset, Apply(new(), narrow, wide).Charset));
        Assert.Equal(
            ["*.log", "a", "image/*", "*/zip"],
            [.. request.SkippedNames.Patterns, .. request.Types.Forbidden]
        );
    }

    [Fact]
    public void The_languages_of_all_rules_replace_the_steps_but_do_not_turn_ocr_on()
    {
        Rule[] rules = [Any with { OcrLanguages = ["deu", "eng"] }, Any with { OcrLanguages = ["eng", "nld"] }];

        Assert.Equal("deu+eng+nld", Apply(new() { OcrLanguages = "fra" }, rules).OcrLanguages);
        Assert.Null(Apply(new(), rules).OcrLanguages);
    }

    [Fact]
    public void Properties_add_up_and_a_type_must_be_allowed_by_every_rule()
    {
        var request = Apply(
            new() { Fields = FieldSet.Of(Field.Title) },
            Any with
            {
                ExtraFields = FieldSet.Of(Field.Mail),
                Types = new(
                    [
                        ["text/*", "image/png"],
                    ],
                    ElasticsearchOnly: true
                ),
            },
            Any with
            {
                ExtraFields = FieldSet.Of(Field.Pages),
                Types = new(
                    [
                        ["text/html", "application/pdf"],
                    ],
                    ElasticsearchOnly: false
                ),
            }
        );

        string[] types = ["text/html; charset=UTF-8", "text/plain", "image/png", "application/pdf"];
        Assert.Equal(FieldSet.Of(Field.Title, Field.Mail, Field.Pages), request.Fields);
        Assert.Equal(types[..1], types.Where(request.Types.Allows));
        Assert.True(request.Types.ElasticsearchOnly);
    }

    [Fact]
    public void The_rules_that_fit_a_pipeline_are_described_a_line_each()
    {
        var rules = new RuleSet(
            new Rule("Rules:0", ["mail", "files-*"])
            {
                MaxChars = 9,
                Ocr = OcrMode.Scans,
                OcrLanguages = ["deu"],
            },
            new Rule("Rules:1", ["Files-*", "files"]) { Ocr = OcrMode.Off },
            new Rule("Rules:2", ["*"])
            {
                ExtraFields = FieldSet.Of(Field.PageTexts),
                Types = new(
                    [
                        ["text/*"],
                    ],
                    ElasticsearchOnly: true
                ),
            }
        );

        Assert.Equal(
            [
                "Rules:0 (mail, files-*): at most 9 characters; OCR on; OCR in deu",
                "Rules:2 (*): adds page_texts; allows only text/*; reads only Elasticsearch's formats",
            ],
            rules.Describe("files-1")
        );
    }

    private static Rule WithOcr(bool? isOn) =>
        Any with
        {
            Ocr = isOn switch
            {
                true => OcrMode.Scans,
                false => OcrMode.Off,
                _ => null,
            },
        };

    private static ExtractionRequest Apply(ExtractionRequest request, params Rule[] rules) =>
        new RuleSet(rules).Apply(request, ["files"], stepLanguages: "fra");
}
