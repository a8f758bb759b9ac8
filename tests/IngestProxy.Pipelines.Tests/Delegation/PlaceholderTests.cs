using IngestProxy.Pipelines.Delegation;
using IngestProxy.Pipelines.Documents;
using IngestProxy.Pipelines.Execution;
using IngestProxy.Pipelines.Mappings;
using IngestProxy.Pipelines.Storage;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Pipelines.Tests.Delegation;

/// <summary>
/// A cluster may do more with a value than its steps' options show. In each answer here, FILE is whatever the cluster
/// was sent for the large field.
/// </summary>
public sealed class PlaceholderTests
{
    private const string Ended = "'_ingest':{'_ingest_proxy_end':true}";

    private static readonly string File = new('A', 4000);

    [Theory]
    [InlineData("{'moved':'FILE'}")]
    [InlineData("{'data':'FILE','copies':['FILE',{'deep':'FILE'}]}")]
    public async Task A_value_that_is_moved_or_copied_is_the_real_one_and_never_travels(string source)
    {
        var cluster = new EchoCluster($"{{'doc':{{'_source':{source},{Ended}}}}}");

        var document = await RunAsync(cluster);

        Run.AssertSame(WithFile(source), document.Source);
        Assert.NotEqual(File, Assert.Single(cluster.Received));
    }

    [Theory]
    [InlineData("{'text':'before FILE'}")]
    [InlineData("{'text':['FILE0']}")]
    [InlineData("{'FILE':true}")]
    public async Task A_value_that_was_read_after_all_is_sent_and_the_steps_run_again(string source)
    {
        var cluster = new EchoCluster($"{{'doc':{{'_source':{source},{Ended}}}}}");

        var document = await RunAsync(cluster);

        Run.AssertSame(WithFile(source), document.Source);
        Assert.Equal([false, true], cluster.Received.Select(sent => sent == File));
    }

    [Fact]
    public async Task Metadata_never_gets_a_placeholder()
    {
        var document = await RunAsync(new EchoCluster($"{{'doc':{{'_routing':'FILE','_source':{{}},{Ended}}}}}"));

        Assert.Equal(File, document.Metadata[MetadataKeys.Routing]?.AsText());
    }

    [Fact]
    public async Task An_error_never_quotes_a_placeholder()
    {
        var cluster = new EchoCluster("{'error':{'type':'exception','reason':'FILE'}}");

        var failure = await Assert.ThrowsAsync<IngestException>(() => RunAsync(cluster));

        Assert.Equal(File, failure.Message);
    }

    private static string WithFile(string json) => json.Replace("FILE", File, StringComparison.Ordinal);

    private static async Task<IngestDocument> RunAsync(EchoCluster cluster)
    {
        var document = new IngestDocument(new MapValue { ["data"] = File }, new MapValue());
        var steps = new DelegatedSteps(Run.Pipeline("{'lowercase':{'field':'name'}}").Steps);
        await steps.RunAsync(document, Run.Context() with { Cluster = cluster });
        return document;
    }

    private sealed class EchoCluster(string answer) : IPipelineCluster
    {
        public List<string> Received { get; } = [];

        public bool IsOpenSearch => false;

        public Task<StoredPipeline?> FindPipelineAsync(string id) => throw new NotSupportedException();

        public Task<IndexPipelines> FindIndexPipelinesAsync(string target) => throw new NotSupportedException();

        public Task<AttachmentRecord?> FindAttachmentsAsync(string target) => throw new NotSupportedException();

        public Task<Value> SimulateAsync(InlinePipeline steps, MapValue document)
        {
            Received.Add(document.Find("_source", "data")!.AsText()!);
            return Task.FromResult<Value>(Run.Json(answer.Replace("FILE", Received[^1], StringComparison.Ordinal)));
        }
    }
}
