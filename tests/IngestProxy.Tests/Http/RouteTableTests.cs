using IngestProxy.Tests.Scripted;

namespace IngestProxy.Tests.Http;

public sealed class RouteTableTests : ScriptedTest
{
    [Theory]
    [InlineData("PUT", "/a/_doc/b%2Fc/", "Document")]
    [InlineData("POST", "/%3Ca-%7Bnow%2Fd%7D%3E/%5Fdoc", "Document")]
    [InlineData("POST", "http://host:9200/a/_create/1?x", "Document")]
    [InlineData("POST", "/a/_update/1", "Update")]
    [InlineData("GET", "/a/_doc/_bulk", "PassThrough")]
    [InlineData("POST", "/_monitoring/_bulk", "PassThrough")]
    [InlineData("POST", "/_ingest/a/_simulate", "SimulateWrite")]
    [InlineData("PUT", "/a/_bulk", "Bulk")]
    [InlineData("GET", "/_ingest/pipeline/_simulate", "Simulate")]
    [InlineData("GET", "/_ingest/pipeline/", "GetPipelines")]
    [InlineData("PUT", "/_ingest/pipeline/a", "PutPipeline")]
    [InlineData("DELETE", "/_ingest/pipeline/a", "Change")]
    [InlineData("POST", "/a/_rollover", "Define")]
    [InlineData("PUT", "/a/_mapping", "PutMapping")]
    [InlineData("GET", "/_all", "GetMappings")]
    [InlineData("GET", "/_nodes/http", "Nodes")]
    [InlineData("GET", "/_cat/plugins", "CatPlugins")]
    [InlineData("GET", "/_proxy/health/live", "Own")]
    [InlineData("DELETE", "/a/_doc/1", "PassThrough")]
    [InlineData("GET", "/", "PassThrough")]
    public void A_request_is_routed_as_the_cluster_would_route_it(string method, string target, string route) =>
        Assert.Equal(route, Proxy.RouteOf(method, target));
}
