using System.Collections.Concurrent;
using System.Text.Json;
using Elastic.Clients.Elasticsearch;
using Elastic.Clients.Elasticsearch.Ingest;
using Elastic.Clients.Elasticsearch.Nodes;
using Elastic.Transport;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Clients;

/// <summary>
/// The .NET client reads answers into types, so it notices a wrong shape that the other clients pass on.
/// </summary>
public sealed class OfficialClientTests(TestBed bed) : ClientTest(bed)
{
    [Fact]
    public async Task The_dotnet_client_stores_a_pipeline_indexes_files_and_finds_them()
    {
        var client = await ConnectAsync();
        var failed = new ConcurrentQueue<(string, int, string?)>();

        client
            .BulkAll(Uploads, bulk =>
                bulk.Index(Name)
                    .Pipeline(Name)
                    .RefreshOnCompleted()
                    .ContinueAfterDroppedDocuments()
                    .DroppedDocumentCallback(
                        (item, upload) => failed.Enqueue((upload.Id, item.Status, item.Error?.Reason))
                    )
            )
            .Wait(Api.Patience, _ => { });
        var found = await client.SearchAsync<Upload>(search =>
            search.Indices(Name).Query(query => query.Match(match => match.Field("attachment.content").Query("water")))
        );

        Assert.Equal([("locked", 400, LockedReason)], failed);
        Assert.Equal(new Upload("tides", null), Assert.Single(Valid(found).Documents));
        await AssertStoredAsync("""{"id":"menu","attachment":{"content":"Fish soup"}}""", "menu");
    }

    [Fact]
    public async Task The_dotnet_client_sniffs_only_the_proxy()
    {
        var pool = new SniffingNodePool([Proxy.Url]);
        var client = await ConnectAsync(pool);

        Valid(await client.IndexAsync(Uploads[0], request => request.Pipeline(Name)));

        // Only a sniffed node has an id.
        var nodes = (await Engine.GetAsync("/_nodes/http"))["nodes"]!.AsObject();
        Assert.Equal(nodes.Select(node => node.Key).Order(), pool.Nodes.Select(node => node.Id).Order());
        Assert.All(pool.Nodes, node => Assert.Equal(Proxy.Url, node.Uri));
        await AssertStoredAsync($$$"""{"id":"tides","attachment":{"content":"{{{Tides}}}"}}""", "tides");
    }

    [Fact]
    public async Task The_dotnet_client_finds_the_plugin_and_both_processors()
    {
        var client = await ConnectAsync();
        var request = new NodesInfoRequest { Metric = [NodesInfoMetric.Plugins, NodesInfoMetric.Ingest] };

        // The client has no name for OpenSearch's own role "cluster_manager".
#pragma warning disable ESCEXP0001 // It warns that a filter may remove a required member, which this one does not.
        if (TestBed.IsOpenSearch)
        {
            request.FilterPath = ["-nodes.*.roles"];
        }

#pragma warning restore ESCEXP0001

        var node = Valid(await client.Nodes.InfoAsync(request)).Nodes.First().Value;

        Assert.Equal(node.Version, Assert.Single(node.Plugins!, plugin => plugin.Name == "ingest-attachment").Version);
        Assert.Equal(
            ["attachment", "xml"],
            node.Ingest!.Processors.Select(step => step.Type).Where(type => type is "attachment" or "xml")
        );
    }

    [Fact]
    public async Task The_dotnet_client_reads_back_the_pipeline_that_it_stored()
    {
        var client = await ConnectAsync();

        var steps = Valid(await client.Ingest.GetPipelineAsync(request => request.Id(Name)))
            .Pipelines[Name]
            .Processors!.ToList();

        Assert.Equal(2, steps.Count);
        Assert.Equal(("ctx.id == 'draft'", "data"), (steps[0].Drop!.If!.Source, steps[1].Attachment!.Field.Name));
        Assert.True(steps[1].Attachment!.RemoveBinary);
    }

    [Fact]
    public async Task The_dotnet_client_reads_each_step_of_a_verbose_simulation()
    {
        var client = await ConnectAsync();
        Upload[] uploads = [Uploads[0], Uploads[1], new("draft", [])];

        var documents = Valid(
            await client.Ingest.SimulateAsync(
                new SimulateRequest
                {
                    Id = Name,
                    Verbose = true,
                    Docs = [.. uploads.Select(upload => new Document { Source = upload })],
                }
            )
        )
            .Docs.Select(document => document.ProcessorResults!)
            .ToList();

        Assert.Equal(
            ["drop Skipped, attachment Success", "drop Skipped, attachment Error", "drop Dropped"],
            documents.Select(steps => string.Join(", ", steps.Select(step => $"{step.ProcessorType} {step.Status}")))
        );
        Assert.Equal(
            Tides,
            ((JsonElement)documents[0].Last().Doc!.Source["attachment"]).GetProperty("content").GetString()
        );
        Assert.Equal(LockedReason, documents[1].Last().Error!.Reason);
    }

    [Fact]
    public async Task The_dotnet_client_reads_an_error_and_its_cause()
    {
        var client = await ConnectAsync();

        var answer = await client.IndexAsync(Uploads[1], request => request.Pipeline(Name));

        var fault = answer.ElasticsearchServerError!;
        Assert.Equal((400, "parse_exception", LockedReason), (fault.Status, fault.Error!.Type, fault.Error.Reason));
        Assert.Equal(LockedReason, Assert.Single(fault.Error.RootCause!).Reason);
        Assert.Contains("password", fault.Error.CausedBy!.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_dotnet_client_sees_a_dropped_document_as_no_operation()
    {
        var client = await ConnectAsync();
        var draft = new Upload("draft", []);

        var alone = await client.IndexAsync(draft, request => request.Pipeline(Name));
        var bulk = await client.BulkAsync(request => request.Index(Name).Pipeline(Name).IndexMany([draft, Uploads[0]]));

        Assert.Equal(Result.NoOp, Valid(alone).Result);
        Assert.Equal(
            [("draft", 200, "noop"), ("tides", 201, "created")],
            Valid(bulk).Items.Select(item => (item.Id, item.Status, item.Result))
        );
    }

    [Fact]
    public async Task The_dotnet_client_updates_a_document_with_a_new_file()
    {
        var client = await ConnectAsync();
        await CreateIndexAsync(Name, null);
        Valid(await client.IndexAsync(Uploads[0]));
        var changed = new Upload("tides", Samples.Pdf("Ebb"));

        var answer = await client.UpdateAsync<Upload, Upload>(Name, "tides", update =>
            update.Doc(changed).Source(true)
        );

        // A cluster shows the merged source as it was before any pipeline.
        Assert.Equal((Result.Updated, 2), (Valid(answer).Result, answer.Version));
        Assert.Equal(changed.Data, answer.Get!.Source!.Data);
        await AssertStoredAsync("""{"id":"tides","attachment":{"content":"Ebb"}}""", "tides");
    }

    /// <summary>
    /// A client that has stored the pipeline <see cref="EngineTest.Name"/>, which drops drafts and extracts the rest.
    /// </summary>
    private async Task<ElasticsearchClient> ConnectAsync(NodePool? pool = null)
    {
        await SkipIfTooOldForElasticClientsAsync();
        var client = new ElasticsearchClient(
            new ElasticsearchClientSettings(pool ?? new SingleNodePool(Proxy.Url))
                .DefaultIndex(Name)
                .EnableHttpCompression()
        );
        Valid(
            await client.Ingest.PutPipelineAsync(Name, pipeline =>
                pipeline.Processors(
                    step => step.Drop(options => options.If(condition => condition.Source("ctx.id == 'draft'"))),
                    step => step.Attachment(options => options.Field("data").Properties("content").RemoveBinary())
                )
            )
        );
        return client;
    }
}
