using System.Text.Json;
using Elastic.Clients.Elasticsearch.Ingest;

namespace IngestProxy.Client.Tests;

public sealed class XmlProcessorTests
{
    private const string Nested = """
        {"xml":{"field":"rawXml","target_field":"file.content","layout":"nested","ignore_missing":true,"remove_empty_values":true,
          "store_xml":false,"to_lower":true,"remove_namespaces":true,"force_content":true,"force_array":true,"ignore_doctype":true,
          "source":"base64","remove_binary":true,"mixed_content":"text","key_attribute":"Name","html_entities":true,
          "xpath":{"//E:From":"sender","count(//To)":"Count"},"namespaces":{"E":"urn:e"},
          "if":{"source":"ctx.a == 1"},"ignore_failure":true,"tag":"t","description":"d","on_failure":[{"xml":{"field":"sender"}}]}}
        """;

    private const string Flat = """
        {"xml":{"field":"raw","target_field":"out","layout":"flat","exclude":[".*@id"],"path_separator":"/","attribute_separator":"$",
          "node_separator":"!","merge_cdata":true,"include_comments":false}}
        """;

    private static readonly Wire Wire = Wire.Requests;

    [Fact]
    public void Every_option_of_the_nested_layout_is_written_with_fields_inferred() =>
        Wire.AssertWrites<Processor>(
            Nested,
            new ProcessorDescriptor<Letter>().Xml(xml =>
                xml.Field(d => d.RawXml)
                    .TargetField(d => d.File.Content)
                    .Layout(XmlLayout.Nested)
                    .IgnoreMissing()
                    .RemoveEmptyValues()
                    .StoreXml(false)
                    .ToLower()
                    .RemoveNamespaces()
                    .ForceContent()
                    .ForceArray()
                    .IgnoreDoctype()
                    .Source("base64")
                    .RemoveBinary()
                    .MixedContent("text")
                    .KeyAttribute("Name")
                    .HtmlEntities()
                    .AddXPath("//E:From", d => d.Sender)
                    .AddXPath("count(//To)", "Count")
                    .AddNamespace("E", "urn:e")
                    .If(script => script.Source("ctx.a == 1"))
                    .IgnoreFailure()
                    .Tag("t")
                    .Description("d")
                    .OnFailure(step => step.Xml(again => again.Field(d => d.Sender)))
            )
        );

    [Fact]
    public void Every_option_of_the_flat_layout_is_written() =>
        Wire.AssertWrites<Processor>(
            Flat,
            new ProcessorDescriptor().Xml(xml =>
                xml.Field("raw")
                    .TargetField("out")
                    .Layout(XmlLayout.Flat)
                    .Exclude(".*@id")
                    .PathSeparator("/")
                    .AttributeSeparator("$")
                    .NodeSeparator("!")
                    .MergeCdata()
                    .IncludeComments(false)
            )
        );

    [Fact]
    public void An_option_that_is_not_set_is_not_sent() =>
        Wire.AssertWrites<Processor>("""{"xml":{"field":"raw"}}""", new XmlProcessor { Field = "raw" });

    [Theory]
    [InlineData(Nested)]
    [InlineData(Flat)]
    [InlineData("""{"xml":{"field":"raw","exclude":[]}}""")]
    [InlineData("""{"xml":{"field":"raw","strict_parsing":true,"parse_options":"strict"}}""")]
    public void A_step_that_is_read_is_written_back_the_same(string json) =>
        Wire.AssertWrites<Processor>(json, Wire.Read<Processor>(json).AsXml()!);

    [Fact]
    public void An_option_is_on_if_either_of_its_spellings_is() =>
        Wire.AssertWrites(
            """{"xml":{"field":"raw","to_lower":true,"remove_empty_values":true}}""",
            Wire.Read<Processor>(
                """
                {"xml":{"field":"raw","to_lowercase":true,"to_lower":false,"remove_empty_values":true,"ignore_empty_value":false}}
                """
            )
        );

    [Fact]
    public void Another_processor_is_no_xml_processor() => Assert.Null(Wire.Read<Processor>("""{"drop":{}}""").AsXml());

    [Fact]
    public void A_client_that_was_not_prepared_says_so()
    {
        var read = Wire.UnpreparedRequests.Read<Processor>(Flat);

        Assert.Contains(
            "UseIngestProxy",
            Assert.Throws<InvalidOperationException>(read.AsXml).Message,
            StringComparison.Ordinal
        );
        var refusal = Assert.Throws<JsonException>(() => Wire.UnpreparedRequests.Write<Processor>(new XmlProcessor()));
        Assert.Contains("not registered", refusal.Message, StringComparison.Ordinal);
    }
}
