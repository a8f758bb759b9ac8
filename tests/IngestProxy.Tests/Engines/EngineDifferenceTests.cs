using System.IO.Compression;
using System.Text;
using IngestProxy.Cluster;
using IngestProxy.Tests.Scripted;
using Microsoft.Extensions.DependencyInjection;
using static IngestProxy.Tests.Scripted.Replies;

namespace IngestProxy.Tests.Engines;

public sealed class EngineDifferenceTests : ScriptedTest
{
    private const string OwnKey = "--Upstream:ApiKey=own";

    [Theory]
    [InlineData("OpenSearch", "OpenSearch 3.5.0")]
    [InlineData("Amazon", "OpenSearch")]
    [InlineData("Elasticsearch7", "Elasticsearch 7.17.28")]
    [InlineData("Serverless", "Elastic Cloud Serverless")]
    public async Task The_engine_is_learned_from_the_check_of_its_node(string profile, string engine)
    {
        var proxy = await StartOnAsync(profile, OwnKey);

        Assert.Equal(engine, proxy.Services.GetRequiredService<UpstreamHandler>().Engine.Current.ToString());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Serverless_takes_a_write_to_an_index_that_does_not_exist_yet(bool isKnown)
    {
        var proxy = await (isKnown ? StartOnAsync("Serverless", OwnKey) : StartOnAsync("Serverless"));
        Cluster.Intercept = call =>
            call.Segments switch
            {
                ["new", "_settings" or "_mapping", ..] => Whole(
                    Error(404, "index_not_found_exception", "no such index")
                ),
                ["_index_template"] => Raw(200, "{}"),
                _ => null,
            };

        Assert.Equal(201, (await proxy.SendAsync("PUT", "/new/_doc/1?pipeline=p", WithXml)).Status);
        Assert.Equal(Parsed, Assert.Single(Cluster.Writes).Body);
        Assert.Equal(!isKnown, Cluster.Calls.Any(call => call.Path == "/_template"));
    }

    [Theory]
    [InlineData("Elasticsearch9", true, 1)]
    [InlineData("Elasticsearch9", false, 1)]
    [InlineData("Serverless", true, 1)]
    [InlineData("Elasticsearch8", true, 1)]
    [InlineData("Elasticsearch8", false, 2)]
    [InlineData("SecuredOpenSearch", false, 1)]
    public async Task A_merged_update_keeps_the_documents_vectors_and_no_stale_embeddings(
        string profile,
        bool isKnown,
        int reads
    )
    {
        var proxy = await (isKnown ? StartOnAsync(profile, OwnKey) : StartOnAsync(profile));
        Cluster.DefaultPipelines["i"] = "p";
        Cluster.Documents["1"] = """{"vector":[0.5],"_inference_fields":{}}""";

        await proxy.SendAsync("POST", "/i/_update/1?include_source_on_error=false", $"{{'doc':{WithXml}}}");

        Assert.Equal("""{"vector":[0.5],"x":{"a":"text"}}""", Assert.Single(Cluster.Writes).Body);
        Assert.Contains("include_source_on_error=false", Cluster.Writes[0].Target, StringComparison.Ordinal);
        Assert.Equal(reads, Cluster.Calls.Count(call => call is { Method: "GET", Path: "/i/_doc/1" }));
    }

    [Theory]
    [InlineData("SecuredOpenSearch")]
    [InlineData("Amazon")]
    [InlineData("Elasticsearch9")]
    public async Task With_the_proxys_own_key_a_known_caller_is_served_and_an_unknown_one_is_not(string profile)
    {
        var proxy = await StartOnAsync(profile, OwnKey);
        var large = $"{{'x':'<a>{new string('t', 100_000)}</a>'}}";

        var known = await proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", large);
        proxy.Headers.Clear();
        var unknown = await proxy.SendAsync("PUT", "/i/_doc/2?pipeline=p", large);

        Assert.Equal((201, 401), (known.Status, unknown.Status));
        Assert.StartsWith("""{"x":{"a":""", Cluster.Writes[0].Body, StringComparison.Ordinal);
        Assert.Empty(Cluster.Writes[1].Body);
    }

    [Fact]
    public async Task Checks_without_credentials_cause_one_failed_login_and_no_more()
    {
        var proxy = await StartOnAsync("SecuredOpenSearch");

        for (var round = 0; round < 3; round++)
        {
            Assert.Equal(200, (await proxy.SendAsync("GET", "/_proxy/health/ready")).Status);
        }

        Assert.Equal(["/_plugins/_security/health"], Cluster.Calls.Select(call => call.Path).Distinct());
    }

    [Theory]
    [InlineData("'_type':'_doc'")]
    [InlineData("'dynamic_template_params':{'f':{'unit':'ms'}}")]
    [InlineData("'of_a_later_version':[1]")]
    public async Task A_key_that_only_some_engines_take_stays_on_its_action_line_and_the_item_is_enriched(
        string parameter
    )
    {
        await Proxy.BulkAsync("/i/_bulk?pipeline=p", Action("index", 1, parameter), WithXml);

        var item = Assert.Single(Assert.Single(Cluster.Writes).Items);
        Assert.Equal(Parsed, item.Source);
        Assert.Contains(parameter.Replace('\'', '"'), item.Parameters.ToJsonString(), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Elasticsearch7", "/i/_doc/_search", "PassThrough")]
    [InlineData("Elasticsearch7", "/i/_doc/_count", "PassThrough")]
    [InlineData("Elasticsearch7", "/i/_doc/_bulk", "Bulk")]
    [InlineData("Elasticsearch7", "/i/_doc/1/_update", "Update")]
    [InlineData("Elasticsearch7", "/i/_doc/1/_create", "Document")]
    [InlineData("Elasticsearch7", "/i/mail/1", "Document")]
    [InlineData("Elasticsearch7", "/i/_doc/_own_id", "Document")]
    [InlineData("Elasticsearch9", "/i/_doc/_search", "Document")]
    [InlineData("OpenSearch", "/i/_doc/_bulk", "Document")]
    public async Task A_path_that_names_a_type_is_routed_as_its_engine_routes_it(
        string profile,
        string path,
        string route
    )
    {
        var proxy = await StartOnAsync(profile, OwnKey);

        Assert.Equal(route, proxy.RouteOf("POST", path));
    }

    [Fact]
    public async Task A_typed_bulk_keeps_its_path_and_the_proxys_own_entries_name_the_type()
    {
        var proxy = await StartOnAsync("Elasticsearch7", OwnKey);

        var answer = await proxy.BulkAsync(
            "/i/_doc/_bulk?pipeline=p",
            Action("index", 1),
            WithXml,
            Action("index", 2),
            "{'x':'<'}"
        );

        Assert.Equal(
            ("/i/_doc/_bulk", Parsed),
            (Cluster.Writes[0].Path, Assert.Single(Cluster.Writes[0].Items).Source)
        );
        Assert.Equal("_doc", answer.Entries[1]["_type"]!.ToString());
    }

    [Fact]
    public async Task A_body_that_came_in_gzip_goes_on_in_gzip()
    {
        using var body = new MemoryStream();
        using (var packer = new GZipStream(body, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Encoding.UTF8.GetBytes(WithXml.Replace('\'', '"')));
        }

        body.Position = 0;
        Proxy.Headers["Content-Encoding"] = "gzip";
        await Proxy.SendAsync("PUT", "/i/_doc/1?pipeline=p", body);

        Assert.Equal(
            ("gzip", Parsed),
            (Assert.Single(Cluster.Writes).Headers["Content-Encoding"], Cluster.Writes[0].Body)
        );
    }

    [Theory]
    [InlineData("/i/_mapping?filter_path=*.mappings.properties.n")]
    [InlineData("/i/_mapping?pretty&filter_path=*.mappings.properties.n")]
    [InlineData("/_nodes/http?filter_path=nodes.*.http.publish_address")]
    public async Task A_filtered_answer_is_fetched_once_and_filtered(string target)
    {
        Cluster.Intercept = call => call.Segments is ["_nodes", ..] ? Raw(200, "{}") : null;

        await Proxy.SendAsync("GET", target);

        Assert.Contains(
            target.Split('=')[^1],
            Uri.UnescapeDataString(Assert.Single(Cluster.Calls).Target),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Look_ups_name_the_product_that_the_caller_names(bool hasOwnKey)
    {
        var proxy = await (hasOwnKey ? StartOnAsync("Elasticsearch9", OwnKey) : StartOnAsync("Elasticsearch9"));
        proxy.Headers["X-elastic-product-origin"] = "kibana";

        await proxy.SendAsync("PUT", "/.kibana/_doc/1?pipeline=p", WithXml);

        Assert.All(Cluster.Calls, call =>
            Assert.Equal("kibana", call.Headers.GetValueOrDefault("X-elastic-product-origin"))
        );
    }

    [Fact]
    public async Task The_plugins_entry_has_the_type_that_clients_of_version_7_demand()
    {
        var proxy = await StartOnAsync("Elasticsearch7", OwnKey);
        Cluster.Intercept = call =>
            call.Path == "/_nodes" ? Raw(200, """{"nodes":{"n":{"version":"7.17.28","plugins":[]}}}""") : null;

        Assert.Equal(
            "isolated",
            (await proxy.SendAsync("GET", "/_nodes")).Json["nodes"]!["n"]!["plugins"]![0]!["type"]!.ToString()
        );
    }
}
