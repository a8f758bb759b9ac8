using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment;

public sealed class ComposeTests(TestBed bed, DeploymentRig rig)
{
    [DeploymentFact]
    public async Task Kibana_and_tika_come_only_with_their_profiles()
    {
        Assert.Equal(
            ["elasticsearch", "proxy"],
            (await DeploymentRig.ComposeAsync()).AsObject().Select(service => service.Key).Order()
        );
        Assert.NotNull((await DeploymentRig.ComposeAsync("--profile=kibana"))["kibana"]);
        Assert.NotNull((await DeploymentRig.ComposeAsync("--profile=tika"))["tika"]);
    }

    [DeploymentFact]
    public async Task The_cluster_is_not_published_and_the_rest_only_on_loopback()
    {
        var ports =
            from service in (await DeploymentRig.ComposeAsync("--profile=*")).AsObject()
            from port in service.Value!.Each("ports")
            select $"{service.Key} {port["host_ip"]}:{port["published"]}";

        Assert.Equal(
            ["grafana 127.0.0.1:3000", "kibana 127.0.0.1:5601", "prometheus 127.0.0.1:9090", "proxy 127.0.0.1:9200"],
            ports.Order()
        );
    }

    [DeploymentFact]
    public async Task The_monitoring_profile_mounts_every_file_that_there_is_for_it()
    {
        var mounted =
            from service in (await DeploymentRig.ComposeAsync("--profile=monitoring")).AsObject()
            from volume in service.Value!.Each("volumes")
            where volume.Text("type") == "bind"
            select volume.Text("source");

        Assert.Equal(Directory.GetFiles(Path.Combine(Checkout.Root, "deploy/monitoring")).Order(), mounted.Order());
    }

    [DeploymentTheory]
    [InlineData("proxy", "INGESTPROXY_Upstream__Urls", "elasticsearch")]
    [InlineData("kibana", "ELASTICSEARCH_HOSTS", "proxy")]
    public async Task A_service_waits_until_the_one_that_it_calls_is_healthy(
        string name,
        string variable,
        string called
    )
    {
        var service = (await DeploymentRig.ComposeAsync("--profile=kibana"))[name]!;

        Assert.Equal($"http://{called}:9200", service["environment"]!.Text(variable));
        Assert.Equal("service_healthy", service["depends_on"]![called]!.Text("condition"));
    }

    [DeploymentFact]
    public async Task The_proxy_takes_further_settings_from_a_file_beside_the_compose_file()
    {
        const string Defaults = "deploy/compose.env";
        var folder = rig.NewPath();
        Directory.CreateDirectory(Path.Combine(folder, "deploy"));
        await File.WriteAllTextAsync(Path.Combine(folder, Defaults), Checkout.Read(Defaults));
        await File.WriteAllLinesAsync(
            Path.Combine(folder, "proxy.env"),
            ["INGESTPROXY_Rules__0__Pipeline=files-*", "INGESTPROXY_Requests__MaxSpoolBytes=1000"]
        );

        var proxy = (await DeploymentRig.ComposeAsync($"--project-directory={folder}"))["proxy"]!;

        Assert.Equal("files-*", proxy["environment"]!.Text("INGESTPROXY_Rules__0__Pipeline"));
        Assert.Equal("1000", proxy["environment"]!.Text("INGESTPROXY_Requests__MaxSpoolBytes"));
    }

    [DeploymentFact]
    public async Task The_health_check_of_the_cluster_passes_on_a_running_engine()
    {
        var check = (await DeploymentRig.ComposeAsync())["elasticsearch"]!["healthcheck"]!["test"]!.Texts();

        var arguments = check[2..]
            .Select(argument =>
                argument.Replace("http://127.0.0.1:9200/", $"{bed.Engine.Url}", StringComparison.Ordinal)
            );
        Assert.Equal("CMD", check[0]);
        Assert.Contains("\"timed_out\":false", await Tools.OutputAsync(check[1], arguments), StringComparison.Ordinal);
    }
}
