using Elastic.Clients.Elasticsearch;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests;

public sealed class OfficialClientTests(TestBed bed) : EngineTest(bed)
{
    [Fact]
    public async Task The_dotnet_client_stores_a_pipeline_indexes_files_and_finds_them()
    {
        var client = new ElasticsearchClient(new ElasticsearchClientSettings(Proxy.Url).DefaultIndex(Name).EnableHttpCompression());
        Upload[] uploads = [new("tides", Samples.Pdf("High water at noon")), new("locked", Samples.LockedPdf), new("menu", "Fish soup"u8.ToArray())];

        var stored = await client.Ingest.PutPipelineAsync(Name, pipeline => pipeline.Processors(step => step.Attachment(options => options.Field("data").RemoveBinary())));
        var bulk = await client.BulkAsync(request => request.Index(Name).Pipeline(Name).Refresh(Refresh.True).IndexMany(uploads));
        var found = await client.SearchAsync<Upload>(search => search.Query(query => query.Match(match => match.Field("attachment.content").Query("water"))));

        Assert.True(stored.IsValidResponse, stored.DebugInformation);
        Assert.Equal([("tides", 201), ("locked", 400), ("menu", 201)], bulk.Items.Select(item => (item.Id, item.Status)));
        Assert.Equal(new Upload("tides", null), Assert.Single(found.Documents));
    }

    public sealed record Upload(string Id, byte[]? Data);
}
