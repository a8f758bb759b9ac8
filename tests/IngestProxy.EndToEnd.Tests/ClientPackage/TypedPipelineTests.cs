using IngestProxy.Client;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

public sealed class TypedPipelineTests(TestBed bed) : ClientPackageTest(bed)
{
    private const string Xml = "<order customer='c7'><sku>A1</sku></order>";

    [Fact]
    public async Task A_typed_xml_step_writes_the_nested_layout_and_is_read_back()
    {
        var client = await ConnectAsync();
        await Examples.PutNestedAsync(client, Name);

        Valid(await client.IndexAsync(new Order("1", Xml), request => request.Index(Name).Pipeline(Name)));
        var read = (await Examples.ReadPipelineAsync(client, Name))!;

        await AssertStoredAsync(
            $$$"""{"id":"1","xml":"{{{Xml}}}","parsed":{"order":{"customer":"c7","sku":"A1"}},"customer":"c7"}"""
        );
        Assert.Equal(
            ("xml", "parsed", "customer"),
            (read.Field!.Name, read.TargetField!.Name, read.XPath!["/order/@customer"].Name)
        );
    }

    [Fact]
    public async Task A_typed_xml_step_writes_the_flat_layout_also_after_it_is_read_and_stored_again()
    {
        var client = await ConnectAsync();
        await Examples.PutFlatAsync(client, Name);
        var read = (await Examples.ReadPipelineAsync(client, Name))!;
        read.PathSeparator = "/";

        Valid(await client.Ingest.PutPipelineAsync(Name, put => put.Processors(read)));
        Valid(await client.IndexAsync(new Order("1", Xml), request => request.Index(Name).Pipeline(Name)));

        Assert.Equal(XmlLayout.Flat, read.Layout);
        await AssertStoredAsync($$"""{"id":"1","xml":"{{Xml}}","order/sku#text":"A1"}""");
    }

    [Fact]
    public async Task A_typed_xml_step_obeys_its_condition_and_its_failure_handler()
    {
        var client = await ConnectAsync();
        Valid(
            await client.Ingest.PutPipelineAsync(Name, put =>
                put.Processors<Order>(step =>
                    step.Xml(xml =>
                        xml.Field(order => order.Xml)
                            .If(script => script.Source("ctx.id == '1'"))
                            .OnFailure(handler =>
                                handler.Set(set => set.Field(order => order.Customer).Value("unknown"))
                            )
                    )
                )
            )
        );

        Valid(
            await client.BulkAsync(bulk =>
                bulk.Index(Name).Pipeline(Name).IndexMany([new Order("1", "<"), new Order("2", Xml)])
            )
        );

        await AssertStoredAsync("""{"id":"1","xml":"<","customer":"unknown"}""");
        await AssertStoredAsync($$"""{"id":"2","xml":"{{Xml}}"}""", "2");
        Assert.Equal("ctx.id == '1'", (await Examples.ReadPipelineAsync(client, Name))!.If!.Source);
    }

    [Fact]
    public async Task An_attachment_feeds_the_attachment_processor_and_holds_its_result()
    {
        var client = await ConnectAsync();
        Valid(
            await client.Ingest.PutPipelineAsync(Name, put =>
                put.Processors<Scan>(step =>
                    step.Attachment(options =>
                        options.Field(scan => scan.Data).TargetField(scan => scan.Result).RemoveBinary(false)
                    )
                )
            )
        );

        Valid(
            await client.IndexAsync(new Scan("1", new Attachment(Samples.Pdf(Tides))), request =>
                request.Index(Name).Pipeline(Name)
            )
        );
        var read = Valid(await client.GetAsync<Scan>(Name, "1")).Source!;

        Assert.Equal(Samples.Pdf(Tides), read.Data.Data);
        Assert.Equal((Tides, "application/pdf"), (read.Result!.Content, read.Result.ContentType));
    }

    private sealed record Scan(string Id, Attachment Data, Attachment? Result = null);
}
