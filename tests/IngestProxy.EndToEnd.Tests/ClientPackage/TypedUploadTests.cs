using System.IO.Compression;
using System.Security.Cryptography;
using Elastic.Clients.Elasticsearch;
using IngestProxy.Client;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

public sealed class TypedUploadTests(TestBed bed) : ClientPackageTest(bed)
{
    private static readonly string TidesPath = Path.Combine(Checkout.Root, "docs/examples/tides.pdf");

    [Fact]
    public async Task The_first_example_finds_a_file_and_leaves_it_out_of_the_cluster()
    {
        var client = await ConnectAsync();

        var text = await Examples.UploadAndSearchAsync(client, Name, Name, TidesPath);

        var stored = Valid(await client.GetAsync<Dictionary<string, object>>(Name, "tides")).Source!;
        Assert.Contains("water", text, StringComparison.Ordinal);
        Assert.Equal(["attachment", "name"], stored.Keys.Order());
    }

    [Fact]
    public async Task A_stream_that_cannot_seek_is_uploaded_with_other_fields_and_gives_the_further_properties()
    {
        var client = await ConnectAsync();
        await PutPipelineAsync(client, "markdown", "passages", "pages", "truncated", "sha256", "gaps");
        using var file = Unseekable(Samples.Pdf(Tides));
        var request = new UploadRequest(Name)
        {
            Id = "a/b ?é",
            Name = "high & low.pdf",
            Pipeline = Name,
            Document = new { ShelfNumber = 4 },
            Refresh = Refresh.True,
        };

        var answer = Valid(await client.UploadAsync(file, request));

        var found = Valid(
            await client.SearchAsync<Shelved>(search =>
                search
                    .Indices(Name)
                    .Query(query => query.Term(term => term.Field(paper => paper.Attachment.Passages[0].Page).Value(1)))
            )
        );
        var (name, shelf, read) = Assert.Single(found.Documents);
        Assert.Equal(("a/b ?é", Result.Created, true), (answer.Id, answer.Result, file.CanRead));
        Assert.Equal(("high & low.pdf", 4), (name, shelf));
        Assert.Equal((Tides, 1, false), (read.Markdown!.Trim(), read.Pages, read.Truncated));
        Assert.Equal(
            (Tides, 1, 1),
            (Assert.Single(read.Passages).Text, read.Passages[0].Page, read.Passages[0].PageEnd)
        );
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(Samples.Pdf(Tides))), read.Sha256);
        Assert.Empty(read.Gaps);
    }

    [Fact]
    public async Task An_upload_without_an_id_gets_one_and_tells_of_its_gaps()
    {
        var client = await ConnectAsync();
        await PutPipelineAsync(client, "gaps");
        using var file = new MemoryStream(Samples.Zip(("locked.pdf", Samples.LockedPdf)));

        var answer = Valid(await client.UploadAsync(file, new UploadRequest(Name) { Pipeline = Name }));

        Assert.Equal(["locked"], Valid(await client.GetAsync<Shelved>(Name, answer.Id)).Source!.Attachment.Gaps);
    }

    [Fact]
    public async Task A_refused_upload_is_an_answer_that_names_the_cause()
    {
        var client = await ConnectAsync();
        await PutPipelineAsync(client, "content");
        var request = new UploadRequest(Name)
        {
            Id = "1",
            Pipeline = Name,
            OpType = OpType.Create,
            Routing = "east",
        };

        var locked = await client.UploadAsync(new MemoryStream(Samples.LockedPdf), request);
        Valid(await client.UploadAsync(new MemoryStream(Samples.Pdf(Tides)), request));
        var second = await client.UploadAsync(new MemoryStream(Samples.Pdf(Tides)), request);

        Assert.Equal((false, LockedReason), (locked.IsValidResponse, locked.ElasticsearchServerError?.Error?.Reason));
        Assert.Equal(409, second.ApiCallDetails.HttpStatusCode);
        Assert.Equal("east", Valid(await client.GetAsync<Shelved>(Name, "1", get => get.Routing("east"))).Routing);
    }

    [Fact]
    public async Task An_attachment_with_a_name_feeds_a_pipeline_also_in_an_update()
    {
        var client = await ConnectAsync();
        await PutPipelineAsync(client, "content", "name");
        Valid(
            await client.Indices.CreateAsync(Name, create =>
                create.Settings(settings => settings.DefaultPipeline(Name))
            )
        );

        await Examples.IndexThroughPipelineAsync(client, Name, Name, TidesPath);
        var first = Valid(await client.GetAsync<Letter>(Name, "tides")).Source!;
        var newer = new Attachment(Samples.Pdf(Tides)) { Name = "newer.pdf", IndexedChars = 5 };
        Valid(await client.UpdateAsync<Letter, object>(Name, "tides", update => update.Doc(new { Data = newer })));
        var second = Valid(await client.GetAsync<Letter>(Name, "tides")).Source!;

        Assert.Equal((null, "tides.pdf"), (first.Data, first.Attachment!.Name));
        Assert.Contains("water", first.Attachment.Content, StringComparison.Ordinal);
        Assert.Equal((null, "newer.pdf", "High"), (second.Data, second.Attachment!.Name, second.Attachment.Content));
    }

    private static GZipStream Unseekable(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionMode.Compress))
        {
            packer.Write(bytes);
        }

        return new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
    }

    private async Task PutPipelineAsync(ElasticsearchClient client, params string[] properties) =>
        Valid(
            await client.Ingest.PutPipelineAsync(Name, put =>
                put.Processors(step =>
                    step.Attachment(options => options.Field("data").Properties(properties).RemoveBinary())
                )
            )
        );

    private sealed record Shelved(string Name, int ShelfNumber, Attachment Attachment);
}
