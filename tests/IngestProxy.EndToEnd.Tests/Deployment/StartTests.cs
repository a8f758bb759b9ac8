using System.Security.Cryptography;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment;

/// <summary>
/// The program that the Dockerfile publishes, started with what compose, the chart and the manifests give it.
/// </summary>
public sealed class StartTests(TestBed bed, DeploymentRig rig) : EngineTest(bed)
{
    private const string Text = "High water at noon";

    [DeploymentFact]
    public async Task Under_compose_the_proxy_extracts_a_pdf_and_is_healthy_while_the_cluster_is_there()
    {
        var service = (await DeploymentRig.ComposeAsync())["proxy"]!;
        await using var container = await rig.CreateAsync(ContainerSpec.OfService(service), Engine);
        await container.StartAsync();

        Assert.Equal("deploy/Dockerfile", service["build"]!.Text("dockerfile"));
        Assert.Equal(("http", "*", (int)service["ports"]![0]!["target"]!), container.Address);
        Assert.True(await container.PassesAsync(Dockerfile.HealthCheck));
        await AssertExtractsAsync(container);

        await container.Cluster.DisposeAsync();
        Assert.False(await container.PassesAsync(Dockerfile.HealthCheck));
        await container.TerminateAsync();
        Assert.Equal(0, await container.Process.ExitAsync());
    }

    [DeploymentFact]
    public async Task The_default_deployment_extracts_a_pdf() => Assert.Empty(await RunDeploymentAsync());

    [DeploymentFact]
    public async Task A_deployment_serves_tls_and_takes_its_ca_and_api_key_from_secrets() =>
        Assert.Equal([$"ApiKey {Secrets.ApiKey}"], await RunDeploymentAsync(DeploymentRig.ValuesFile("everything")));

    [DeploymentFact]
    public async Task A_deployment_trusts_a_fingerprint_and_takes_its_password_from_a_secret()
    {
        var fingerprint = Secrets.Certificate.GetCertHashString(HashAlgorithmName.SHA256);

        var credentials = await RunDeploymentAsync(
            DeploymentRig.ValuesFile("bare"),
            $"--set-string=upstream.fingerprint={fingerprint}"
        );

        Assert.Equal([$"Basic {Base64($"ingest$(TZ):{Secrets.Password}")}"], credentials);
    }

    [DeploymentFact]
    public async Task A_stopping_pod_is_not_ready_but_still_serves_and_is_given_the_time_to_drain()
    {
        var pod = (await rig.AdmitChartAsync("--set=shutdown.delaySeconds=600,shutdown.timeoutSeconds=3725"))["Pod"];
        await using var container = await rig.CreateAsync(ContainerSpec.OfPod(pod), Engine);
        await container.StartAsync();

        await container.TerminateAsync();
        await Eventually.HoldsAsync(async () =>
            !await container.PassesAsync(ContainerSpec.ProxyIn(pod), "readinessProbe")
        );

        Assert.True(await container.PassesAsync(ContainerSpec.ProxyIn(pod), "livenessProbe"));
        await AssertExtractsAsync(container);
        Assert.Equal("01:02:05", ContainerSpec.OfPod(pod).Environment["INGESTPROXY_Shutdown__Timeout"]);
        Assert.Equal(600 + 3725 + 5, (int)pod["spec"]!["terminationGracePeriodSeconds"]!);
    }

    [DeploymentTheory]
    [InlineData("deploy/sidecar.yaml")]
    [InlineData("deploy/eck.yaml")]
    public async Task The_sidecar_of_a_manifest_extracts_a_pdf(string file) =>
        await RunSidecarAsync((await rig.AdmitAsync(Checkout.Read(file)))["Pod"]);

    [DeploymentTheory]
    [InlineData("ingest-proxy.port=9300")]
    [InlineData(
        "ingest-proxy.upstream.urls=https://search,ingest-proxy.upstream.ca.secretName=cluster,"
            + "ingest-proxy.tls.secretName=proxy-tls"
    )]
    public async Task The_sidecar_in_another_chart_extracts_a_pdf(string values) =>
        await RunSidecarAsync((await rig.AdmitParentChartAsync("--set", values))["Pod"]);

    /// <returns>The credentials that the cluster was shown.</returns>
    private async Task<string[]> RunDeploymentAsync(params string[] options)
    {
        var pod = (await rig.AdmitChartAsync(options))["Pod"];
        await using var container = await rig.CreateAsync(ContainerSpec.OfPod(pod), Engine);
        await container.StartAsync();

        Assert.Equal(
            [true, true, true],
            await ProbeAsync(container, pod, "startupProbe", "livenessProbe", "readinessProbe")
        );
        await AssertExtractsAsync(container);

        // An outage of the cluster is no reason for a restart.
        await container.Cluster.DisposeAsync();
        Assert.Equal(
            [true, true, false],
            await ProbeAsync(container, pod, "startupProbe", "livenessProbe", "readinessProbe")
        );
        return [.. container.Cluster.Seen.Select(request => request.Authorization).OfType<string>().Distinct()];
    }

    private async Task RunSidecarAsync(JsonNode pod)
    {
        await using var container = await rig.CreateAsync(ContainerSpec.OfPod(pod), Engine);
        await container.StartAsync();

        var application = pod["spec"]!["containers"]![0]!;
        var called = new Uri(
            application.Each("env").Single(variable => variable.Text("name") == "ELASTICSEARCH_URL").Text("value")
        );
        Assert.Equal((called.Scheme, called.Host, called.Port), container.Address);
        Assert.True(called.IsLoopback);
        Assert.Equal("Always", pod["spec"]!["initContainers"]![0]!.Text("restartPolicy"));
        await AssertExtractsAsync(container);

        await container.Cluster.DisposeAsync();
        Assert.Equal([true, true], await ProbeAsync(container, pod, "startupProbe", "livenessProbe"));
        await container.TerminateAsync();
        Assert.Equal(0, await container.Process.ExitAsync());
        Assert.Equal([false, false], await ProbeAsync(container, pod, "startupProbe", "livenessProbe"));
    }

    private static async Task<IEnumerable<bool>> ProbeAsync(
        LocalContainer container,
        JsonNode pod,
        params string[] probes
    ) => await Task.WhenAll(probes.Select(probe => container.PassesAsync(ContainerSpec.ProxyIn(pod), probe)));

    private async Task AssertExtractsAsync(LocalContainer container)
    {
        await StoreAsync(Extract, through: container.Api);
        (await WriteAsync(WithFile(Samples.Pdf(Text)), through: container.Api)).Expect(201);
        await AssertStoredAsync($$"""{"attachment": {"content": "{{Text}}"} }""");
    }
}
