using System.Globalization;
using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment;

/// <summary>Kubernetes evicts a pod whose spool outgrows its volume, so the proxy must refuse bodies first.</summary>
public sealed class SpoolLimitTests(DeploymentRig rig)
{
    private const string Variable = "INGESTPROXY_Requests__MaxSpoolBytes";
    private const long Mebibyte = 1024 * 1024,
        Gibibyte = 1024 * Mebibyte;

    [DeploymentTheory]
    [InlineData("4Gi", 2 * Gibibyte)]
    [InlineData("100Gi", 50 * Gibibyte)]
    [InlineData("500Mi", 250 * Mebibyte)]
    public async Task The_chart_limits_the_spool_to_half_of_its_volume(string size, long expected)
    {
        var deployment = await rig.AdmitChartAsync($"--set=spool.sizeLimit={size}");
        var sidecar = await rig.AdmitParentChartAsync($"--set=ingest-proxy.spool.sizeLimit={size}");

        Assert.Equal(expected, LimitIn(deployment["Pod"]));
        Assert.Equal(expected, LimitIn(sidecar["Pod"]));
    }

    [DeploymentTheory]
    [InlineData("--set=settings.Requests:MaxSpoolBytes=3000000000")]
    [InlineData("--set=settings.requests:maxspoolbytes=3000000000")]
    [InlineData($"--set-string=extraEnv[0].name={Variable},extraEnv[0].value=3000000000")]
    public async Task A_limit_in_the_values_replaces_the_derived_one(string option) =>
        Assert.Equal(3_000_000_000, LimitIn((await rig.AdmitChartAsync(option))["Pod"]));

    [DeploymentTheory]
    [InlineData("deploy/sidecar.yaml")]
    [InlineData("deploy/eck.yaml")]
    public async Task A_manifest_limits_the_spool_to_half_of_its_volume(string file)
    {
        var pod = (await rig.AdmitAsync(Checkout.Read(file)))["Pod"];

        var volume = pod["spec"]!.Each("volumes").Single(volume => volume.Text("name") == "ingest-proxy-spool");
        Assert.Equal($"{2.0 * LimitIn(pod) / Gibibyte}Gi", volume["emptyDir"]!.Text("sizeLimit"));
    }

    [DeploymentFact]
    public async Task Compose_gives_the_spool_the_same_limit_as_the_chart()
    {
        var environment = (await DeploymentRig.ComposeAsync())["proxy"]!["environment"]!;

        Assert.Equal($"{LimitIn((await rig.AdmitChartAsync())["Pod"])}", environment.Text(Variable));
    }

    private static long LimitIn(JsonNode pod)
    {
        var variable = Assert.Single(ContainerSpec.ProxyIn(pod).Each("env"), variable =>
            variable.Text("name").Equals(Variable, StringComparison.OrdinalIgnoreCase)
        );
        return long.Parse(variable.Text("value"), CultureInfo.InvariantCulture);
    }
}
