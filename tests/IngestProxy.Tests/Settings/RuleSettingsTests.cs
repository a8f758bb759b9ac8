using IngestProxy.Settings;

namespace IngestProxy.Tests.Settings;

public sealed class RuleSettingsTests
{
    private const string Pattern = "--Rules:0:Pipeline=*";

    [Fact]
    public void A_list_may_have_commas_or_items_and_an_empty_rule_is_none()
    {
        var settings = Read(
            "--Rules:0:Pipeline=mail, files-*",
            "--rules:0:ocr=TRUE",
            "--Rules:0:OcrLanguages=de+en,chi_tra",
            "--Rules:0:MaxIndexedChars=",
            "--Rules:1:Pipeline=",
            "--Rules:pdf:Pipeline:0=files-1",
            "--Rules:pdf:AllowedTypes:0=text/*",
            "--Rules:pdf:AllowedTypes:1=*/pdf",
            "--Rules:pdf:Properties=MAIL"
        );

        Assert.Equal(
            [
                "Rules:0 (mail, files-*): OCR on; OCR in deu, eng, chi_tra",
                "Rules:pdf (files-1): adds mail; allows only text/*, */pdf",
            ],
            settings.Rules.Describe("files-1"),
            StringComparer.OrdinalIgnoreCase
        );
    }

    [Fact]
    public void A_rule_can_forbid_types_skip_names_and_name_a_charset() =>
        Assert.Equal(
            ["Rules:0 (*): OCR always; forbids image/*; skips embedded *.log, drafts/*; text in gbk"],
            Read(
                Pattern,
                "--Rules:0:Ocr=Always",
                "--Rules:0:ForbiddenTypes=image/*",
                "--Rules:0:SkipEmbeddedNames=*.log,drafts/*",
                "--Rules:0:Charset=gbk"
            )
                .Rules.Describe("files")
        );

    [Theory]
    [InlineData("Rules:1:Pipeline is missing", "--Rules:1:Ocr=true")]
    [InlineData("Rules:Pipeline is not a setting. Rules is a list", "--Rules:Pipeline=*")]
    [InlineData(
        "Rules:0:MaxChars is not a setting. Rules:0 has Pipeline, MaxIndexedChars",
        Pattern,
        "--Rules:0:MaxChars=1"
    )]
    [InlineData("Rules:0:MaxIndexedChars must be 0 or more", Pattern, "--Rules:0:MaxIndexedChars=-1")]
    [InlineData("Rules:0:MaxIndexedChars must be a whole number", Pattern, "--Rules:0:MaxIndexedChars=1e6")]
    [InlineData("Rules:0:Ocr must be true, false or always", Pattern, "--Rules:0:Ocr=on")]
    [InlineData("Rules:0:Charset has \"morse\"", Pattern, "--Rules:0:Charset=morse")]
    [InlineData("Rules:0:ForbiddenTypes has \"zip\"", Pattern, "--Rules:0:ForbiddenTypes=zip")]
    [InlineData("Rules:0:SkipEmbeddedNames has", Pattern, "--Rules:0:SkipEmbeddedNames=drafts\\*")]
    [InlineData("Rules:0:OcrLanguages has \"../eng\"", Pattern, "--Rules:0:OcrLanguages=de,../eng")]
    [InlineData("Rules:0:OcrLanguages has no use", Pattern, "--Rules:0:OcrLanguages=de", "--Rules:0:Ocr=false")]
    [InlineData(
        "Rules:0:Properties has \"text\", which is not one of content, title",
        Pattern,
        "--Rules:0:Properties=text"
    )]
    [InlineData("Rules:0:AllowedTypes has \"pdf\"", Pattern, "--Rules:0:AllowedTypes=pdf")]
    [InlineData("Rules:0:AllowedTypes has \"text/plain; a=b\"", Pattern, "--Rules:0:AllowedTypes=text/plain; a=b")]
    [InlineData(
        "Rules:0:AllowedTypes must be either",
        Pattern,
        "--Rules:0:AllowedTypes=text/*",
        "--Rules:0:AllowedTypes:0=image/*"
    )]
    [InlineData("Rules:0:Pipeline has \"^files-[0-9]\"", "--Rules:0:Pipeline=^files-[0-9]")]
    public void A_wrong_rule_is_named(string problem, params string[] arguments) =>
        Assert.StartsWith(
            problem,
            Assert.Single(Assert.Throws<SettingsException>(() => Read(arguments)).Problems),
            StringComparison.Ordinal
        );

    private static ProxySettings Read(params string[] arguments) =>
        new(SettingSources.Combine(arguments, new() { [UpstreamOptions.UrlsKey] = "http://127.0.0.1:1" }));
}
