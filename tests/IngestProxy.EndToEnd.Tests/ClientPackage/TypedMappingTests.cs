using System.Text;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Mapping;
using IngestProxy.Client;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

public sealed class TypedMappingTests(TestBed bed) : ClientPackageTest(bed)
{
    private const string Timetable =
        "The ferries are leaving the harbour at nine in the morning, and they will be back before dark.";

    [Fact]
    public async Task A_file_is_found_by_its_text_and_comes_back_with_its_bytes()
    {
        var client = await ConnectAsync();
        var path = Path.Combine(Checkout.Root, "docs/examples/tides.pdf");

        var text = await Examples.IndexAndSearchAsync(client, Name, path);

        var file = await GetAsync(client, "tides");
        Assert.Contains("water", text, StringComparison.Ordinal);
        Assert.Equal(await File.ReadAllBytesAsync(path), file.Data);
        Assert.Equal(
            ("tides.pdf", "application/pdf", file.Data!.Length),
            (file.Name, file.ContentType, file.ContentLength)
        );
    }

    [Fact]
    public async Task Overrides_and_index_settings_take_effect()
    {
        var client = await ConnectAsync();
        await Examples.CreateWithOverridesAsync(client, Name);
        var longText = string.Join(' ', Enumerable.Repeat(Timetable, 1200));

        await IndexAsync(client, "1", new Attachment(Encoding.UTF8.GetBytes(longText)));
        var locked = await client.IndexAsync(new Report("2", new Attachment(Samples.LockedPdf)), request =>
            request.Index(Name)
        );
        var found = Valid(
            await client.SearchAsync<Report>(search =>
                search
                    .Indices(Name)
                    .Query(query => query.Match(match => match.Field(report => report.File.Content).Query("ferry")))
            )
        );

        var file = Assert.Single(found.Documents).File;
        Assert.Equal((longText, "en"), (file.Content, file.Language));
        Assert.Equal(400, locked.ApiCallDetails.HttpStatusCode);
    }

    [Fact]
    public async Task A_documents_own_options_survive_being_read_and_indexed_again()
    {
        var client = await ConnectAsync();
        await Examples.CreateWithOverridesAsync(client, Name);
        await IndexAsync(
            client,
            "1",
            new Attachment(Encoding.UTF8.GetBytes(Timetable))
            {
                IndexedChars = 11,
                Language = "cy",
                Name = "a",
            }
        );

        await IndexAsync(client, "2", await GetAsync(client, "1"));

        var copy = await GetAsync(client, "2");
        Assert.Equal(("The ferries", "cy", "a", 11), (copy.Content, copy.Language, copy.Name, copy.IndexedChars));
    }

    [Fact]
    public async Task An_update_replaces_the_file_and_all_that_was_said_of_it()
    {
        var client = await ConnectAsync();
        await Examples.CreateWithOverridesAsync(client, Name);
        await IndexAsync(client, "1", new Attachment(Samples.Pdf(Tides)) { Name = "old.pdf", IndexedChars = 4 });

        Valid(
            await client.UpdateAsync<Report, Report>(Name, "1", update =>
                update.Doc(new Report("1", new("Fish soup"u8.ToArray())))
            )
        );

        var file = await GetAsync(client, "1");
        Assert.Equal(("Fish soup", null, null), (file.Content, file.Name, file.IndexedChars));
    }

    [Fact]
    public async Task The_mapping_is_read_back_and_makes_another_index()
    {
        var client = await ConnectAsync();
        await Examples.CreateWithOverridesAsync(client, $"{Name}-first");
        var read = await Examples.ReadMappingAsync(client, $"{Name}-first");
        var whole = Valid(await client.Indices.GetAsync($"{Name}-first")).Indices[$"{Name}-first"];

        Valid(await client.Indices.CreateAsync(Name, create => create.Mappings(whole.Mappings)));
        await IndexAsync(client, "1", new Attachment(Samples.Pdf(Tides)));

        Assert.Equal("english", Assert.IsType<TextProperty>(read.Fields!["content"]).Analyzer);
        Assert.IsType<KeywordProperty>(read.Fields["content_type"]);
        Assert.Equal(Tides, (await GetAsync(client, "1")).Content);
    }

    [Fact]
    public async Task A_mapping_in_the_plugins_old_spellings_is_read_back()
    {
        var client = await ConnectAsync();
        (
            await Proxy.PutAsync(
                $"/{Name}",
                """
                {"mappings":{"properties":{"file":{"type":"attachment","fields":{
                  "title":{"store":"yes"},"content":{"type":"string","index":"analyzed"},"name":{"type":"string","index":"not_analyzed"}}}}}}
                """
            )
        ).Expect(200);

        var fields = (await Examples.ReadMappingAsync(client, Name)).Fields!;

        Assert.True(Assert.IsType<TextProperty>(fields["title"]).Store);
        Assert.IsType<TextProperty>(fields["content"]);
        Assert.IsType<KeywordProperty>(fields["name"]);
    }

    [Fact]
    public async Task A_template_with_an_attachment_applies_and_is_read_back()
    {
        var client = await ConnectAsync();
        Valid(
            await client.Indices.PutIndexTemplateAsync<Report>(Name, put =>
                put.IndexPatterns(Name)
                    .Template(template =>
                        template
                            .Settings(settings =>
                                settings.Index(index => index.Attachment(files => files.IndexedChars(4)))
                            )
                            .Mappings(mapping =>
                                mapping.Properties(properties => properties.Attachment(report => report.File))
                            )
                    )
            )
        );

        await IndexAsync(client, "1", new Attachment("Fish soup"u8.ToArray()));
        var read = Valid(await client.Indices.GetIndexTemplateAsync(request => request.Name(Name)))
            .IndexTemplates.Single();

        Assert.Equal("Fish", (await GetAsync(client, "1")).Content);
        Assert.IsType<AttachmentProperty>(read.IndexTemplate.Template!.Mappings!.Properties!["file"]);
    }

    private async Task IndexAsync(ElasticsearchClient client, string id, Attachment file) =>
        Valid(await client.IndexAsync(new Report(id, file), request => request.Index(Name).Refresh(Refresh.True)));

    private async Task<Attachment> GetAsync(ElasticsearchClient client, string id) =>
        Valid(await client.GetAsync<Report>(Name, id)).Source!.File;
}
