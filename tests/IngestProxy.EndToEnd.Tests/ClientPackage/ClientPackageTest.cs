using Elastic.Clients.Elasticsearch;
using IngestProxy.EndToEnd.Tests.Clients;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.ClientPackage;

/// <summary>The official client with IngestProxy.Client, pointed at the proxy.</summary>
public abstract class ClientPackageTest(TestBed bed) : ClientTest(bed)
{
    protected async Task<ElasticsearchClient> ConnectAsync()
    {
        await SkipIfTooOldForElasticClientsAsync();
        return Examples.Connect(Proxy.Url);
    }
}
