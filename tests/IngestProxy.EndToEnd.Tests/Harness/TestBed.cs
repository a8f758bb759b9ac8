using DotNet.Testcontainers.Builders;
using DotNet.Testcontainers.Containers;
using IngestProxy.EndToEnd.Tests.Harness;

[assembly: AssemblyFixture(typeof(TestBed))]

namespace IngestProxy.EndToEnd.Tests.Harness;

/// <summary>A real engine and a proxy in front of it, shared by all tests.</summary>
public sealed class TestBed : IAsyncLifetime
{
    private IContainer? _container;
    private ProxyProcess? _proxy;
    private ProxyProcess? _withoutFallback;

    /// <summary>The engine itself, for requests that bypass the proxy.</summary>
    public Api Engine { get; private set; } = null!;

    public Api Proxy => _proxy!.Api;

    /// <summary>
    /// For storing a pipeline that must refuse files that bypass the proxy, even on an engine that could read them.
    /// </summary>
    public Api ProxyWithoutFallback => _withoutFallback!.Api;

    public bool IsOpenSearch { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Engine = new Api(
            Environment.GetEnvironmentVariable("ELASTICSEARCH_URL") is { Length: > 0 } url
                ? new Uri(url)
                : await StartContainerAsync()
        );
        IsOpenSearch = (await Engine.GetAsync("/")).Text("version.distribution") == "opensearch";
        _proxy = await StartProxyAsync(Engine.Url);
        _withoutFallback = await StartProxyAsync(
            Engine.Url,
            "--Pipelines:ClusterFallback=false",
            "--Extraction:Workers=1"
        );
    }

    /// <summary>Another proxy, for a test that needs settings or an upstream of its own.</summary>
    /// <remarks>
    /// It has the product's defaults, and so <c>ClusterFallback</c>, unless the settings say otherwise.
    /// </remarks>
    public Task<ProxyProcess> StartProxyAsync(Uri upstream, params string[] settings) =>
        ProxyProcess.StartAsync([
            "--upstream",
            upstream.ToString(),
            $"--Upstream:AdaptElasticClients={IsOpenSearch}",
            "--Extraction:Workers=2",
            .. settings,
        ]);

    public async ValueTask DisposeAsync()
    {
        if (_proxy is not null)
        {
            await _proxy.DisposeAsync();
        }

        if (_withoutFallback is not null)
        {
            await _withoutFallback.DisposeAsync();
        }

        if (_container is not null)
        {
            await _container.DisposeAsync();
        }
    }

    private async Task<Uri> StartContainerAsync()
    {
        var image = Environment.GetEnvironmentVariable("ELASTICSEARCH_IMAGE")
            ?? throw new InvalidOperationException(
                "These tests need an engine. Run ./dev test, or set ELASTICSEARCH_URL or ELASTICSEARCH_IMAGE."
            );
        _container = new ContainerBuilder(image)
            .WithEnvironment("discovery.type", "single-node")
            .WithEnvironment("xpack.security.enabled", "false")
            .WithEnvironment("cluster.routing.allocation.disk.threshold_enabled", "false")
            .WithEnvironment("ES_JAVA_OPTS", "-Xms1g -Xmx1g")
            .WithPortBinding(9200, assignRandomHostPort: true)
            .WithWaitStrategy(
                Wait.ForUnixContainer()
                    .UntilHttpRequestIsSucceeded(request => request.ForPort(9200).ForPath("/_cluster/health"))
            )
            .Build();
        await _container.StartAsync();
        return new UriBuilder("http", _container.Hostname, _container.GetMappedPublicPort(9200)).Uri;
    }
}
