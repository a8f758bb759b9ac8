using System.Text.Json.Nodes;
using IngestProxy.EndToEnd.Tests.Deployment.Rig;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment;

public sealed class ChartTests(DeploymentRig rig)
{
    [DeploymentTheory]
    [InlineData(null, "Deployment NetworkPolicy Pod PodDisruptionBudget Service")]
    [InlineData("bare", "Deployment Pod Service")]
    [InlineData("everything", "Deployment HorizontalPodAutoscaler NetworkPolicy Pod PodDisruptionBudget Service")]
    public async Task The_chart_passes_lint_and_a_restricted_namespace_accepts_all_that_it_makes(
        string? values,
        string kinds
    )
    {
        string[] options = values is null ? [] : [DeploymentRig.ValuesFile(values)];

        await Tools.OutputAsync("helm", ["lint", "--strict", "helm", .. options]);

        Assert.Equal(kinds.Split(' '), (await rig.AdmitChartAsync(options)).Keys.Order());
    }

    [DeploymentFact]
    public async Task The_values_in_the_manual_are_accepted()
    {
        var examples = Checkout
            .Read("docs/deployment.md")
            .Split("```")
            .Where(block => block.StartsWith("yaml\n# values", StringComparison.Ordinal));

        Assert.NotEmpty(examples);
        foreach (var example in examples)
        {
            var file = Path.Combine(Directory.CreateDirectory(rig.NewPath()).FullName, "values.yaml");
            await File.WriteAllTextAsync(file, example["yaml".Length..]);
            Assert.Contains("Pod", await rig.AdmitChartAsync($"--values={file}"));
        }
    }

    [DeploymentTheory]
    [InlineData("securityContext.allowPrivilegeEscalation=true", "violates PodSecurity \"restricted:latest\"")]
    [InlineData("securityContext.runAsNonRoot=null", "violates PodSecurity \"restricted:latest\"")]
    [InlineData("securityContext.readOnlyRoot=true", "unknown field")]
    public async Task The_api_server_refuses_a_pod_that_is_unsafe_or_misspelt(string value, string reason)
    {
        var manifests = await DeploymentRig.RenderAsync("helm", "--set", value);

        var fault = await Assert.ThrowsAsync<InvalidOperationException>(() => rig.AdmitAsync(manifests));

        Assert.Contains(reason, fault.Message, StringComparison.Ordinal);
    }

    [DeploymentTheory]
    [InlineData("replicas=3", "'replicas' not allowed")]
    [InlineData("upstream.url=http://search:9200", "'url' not allowed")]
    [InlineData("upstream.urls=search:9200", "/upstream/urls")]
    [InlineData("upstream.urls=https://user:secret@search", "/upstream/urls")]
    [InlineData(@"upstream.urls=http://one\,two:9200", "/upstream/urls")]
    [InlineData(@"upstream.urls=http://one\,http://user:secret@two", "/upstream/urls")]
    [InlineData("upstream.fingerprint=abc", "/upstream/fingerprint")]
    [InlineData("upstream.password=secret", "/upstream/password")]
    [InlineData("image.repository=registry.example/ingest-proxy:1", "/image/repository")]
    [InlineData("upstream.aws.region=eu-west-1", "every caller acts as the pod's role")]
    [InlineData("upstream.aws.service=s3", "/upstream/aws/service")]
    [InlineData("serviceAccount.create=true,deployment.serviceAccountName=mine", "not both")]
    [InlineData("workers=0", "/workers")]
    [InlineData("port=80", "/port")]
    [InlineData("shutdown.timeoutSeconds=1m", "/shutdown/timeoutSeconds")]
    [InlineData("networkPolicy.clients[0].role=indexer", "/networkPolicy/clients/0")]
    [InlineData("workers=4,resources.limits.memory=2Gi", "workers: 4 needs 2304Mi")]
    [InlineData("upstream.username=ingest", "go together")]
    [InlineData("upstream.username=ingest,upstream.apiKey.secretName=key", "not both")]
    [InlineData("upstream.ca.secretName=cluster", "need https://")]
    [InlineData(@"upstream.ca.secretName=cluster,upstream.urls=https://one\, http://two", "need https://")]
    [InlineData("settings.upstream:password=secret", "settings cannot hold upstream:password")]
    [InlineData("rules[0].ocr=true", "/rules/0")]
    [InlineData("rules[0].pipeline=*,rules[0].maxChars=1", "'maxChars' not allowed")]
    [InlineData("rules[0].pipeline=*,rules[0].allowedTypes[0]=pdf", "/rules/0/allowedTypes/0")]
    [InlineData("rules[0].pipeline=*,settings.Rules:0:Pipeline=files", "settings cannot hold Rules:0:Pipeline")]
    [InlineData("autoscaling.enabled=true,autoscaling.minReplicas=11", "above autoscaling.maxReplicas")]
    public async Task A_bad_value_is_refused_by_name(string value, string reason)
    {
        var fault = await Assert.ThrowsAsync<InvalidOperationException>(() =>
            DeploymentRig.RenderAsync("helm", "--set", value)
        );

        Assert.Contains(reason, fault.Message, StringComparison.Ordinal);
    }

    [DeploymentTheory]
    [InlineData(
        "workers=4",
        """{"limits":{"memory":"2304Mi"},"requests":{"cpu":"4","memory":"2304Mi","ephemeral-storage":"4Gi"}}"""
    )]
    [InlineData(
        "resources.limits.cpu=1,resources.limits.memory=3Gi,spool.sizeLimit=1Gi",
        """{"limits":{"cpu":"1","memory":"3Gi"},"requests":{"cpu":"1","memory":"3Gi","ephemeral-storage":"1Gi"}}"""
    )]
    public async Task Resources_fit_the_workers_unless_they_are_given(string values, string expected) =>
        Answer.AssertJson(
            expected,
            ContainerSpec.ProxyIn((await rig.AdmitChartAsync("--set", values))["Pod"])["resources"]
        );

    [DeploymentFact]
    public async Task Every_object_finds_the_pods_and_the_autoscaler_alone_counts_them()
    {
        var manifests = await DeploymentRig.RenderAsync("helm", DeploymentRig.ValuesFile("everything"));
        var objects = await rig.AdmitAsync(manifests);

        JsonNode Spec(string kind) => objects[kind]["spec"]!;
        Assert.All(
            [
                Spec("Service")["selector"],
                Spec("PodDisruptionBudget")["selector"]!["matchLabels"],
                Spec("NetworkPolicy")["podSelector"]!["matchLabels"],
            ],
            selector => Answer.AssertJson(Spec("Deployment")["selector"]!["matchLabels"]!.ToJsonString(), selector)
        );
        Assert.Equal(
            ContainerSpec.ProxyIn(objects["Pod"])["ports"]![0]!.Text("name"),
            Spec("Service")["ports"]![0]!.Text("targetPort")
        );
        Assert.Equal(
            objects["Deployment"]["metadata"]!.Text("name"),
            Spec("HorizontalPodAutoscaler")["scaleTargetRef"]!.Text("name")
        );
        Assert.DoesNotContain(" replicas:", manifests, StringComparison.Ordinal);
    }

    [DeploymentTheory]
    [InlineData("http://search:9200", "9200")]
    [InlineData("https://search.example/logs", "443 9200")]
    [InlineData("http://[2001:db8::1]", "80 9200")]
    [InlineData("https://search.example:9243", "9243 9200")]
    [InlineData("http://one:9201,http://two:9200/logs , https://three,http://four:9201", "9201 9200 443")]
    public async Task By_default_the_network_policy_lets_clients_in_and_the_proxy_out_to_its_cluster_and_dns(
        string url,
        string ports
    )
    {
        var policy = (await rig.AdmitChartAsync("--set-literal", $"upstream.urls={url}"))["NetworkPolicy"];

        Assert.Equal(["9200 any", $"{ports} any", "53/UDP 53 5353/UDP 5353 any"], Rules(policy));
    }

    [DeploymentFact]
    public async Task The_proxy_is_given_every_node()
    {
        const string Urls = "https://one:9200,https://two:9200";

        var objects = await rig.AdmitChartAsync(
            "--set-literal",
            $"upstream.urls={Urls}",
            "--set=upstream.ca.secretName=cluster"
        );

        Assert.Contains(
            ("INGESTPROXY_Upstream__Urls", Urls),
            ContainerSpec
                .ProxyIn(objects["Pod"])
                .Each("env")
                .Select(variable => (variable.Text("name"), variable.Text("value")))
        );
    }

    [DeploymentFact]
    public async Task For_Amazon_the_pod_gets_its_service_account_and_may_fetch_its_role()
    {
        var objects = await rig.AdmitChartAsync(
            "--set=upstream.aws.region=eu-west-1,upstream.aws.allowRemoteCallers=true,serviceAccount.create=true",
            @"--set=serviceAccount.annotations.eks\.amazonaws\.com/role-arn=the-role"
        );

        var account = objects["ServiceAccount"]["metadata"]!;
        var environment = ContainerSpec.OfPod(objects["Pod"]).Environment;
        Assert.Equal(account.Text("name"), objects["Pod"]["spec"]!.Text("serviceAccountName"));
        Assert.Equal("the-role", (string?)account["annotations"]!["eks.amazonaws.com/role-arn"]);
        Assert.Equal("eu-west-1", environment["INGESTPROXY_Upstream__Aws__Region"]);
        Assert.Equal("true", environment["INGESTPROXY_Upstream__Aws__AllowRemoteCallers"]);
        Assert.Equal(["443 any", "80 ipBlock"], Rules(objects["NetworkPolicy"]).TakeLast(2));
    }

    [DeploymentFact]
    public async Task A_cloud_id_takes_the_place_of_the_urls()
    {
        var environment = ContainerSpec
            .OfPod((await rig.AdmitChartAsync("--set=upstream.cloudId=label:YSRi"))["Pod"])
            .Environment;

        Assert.Equal("label:YSRi", environment["INGESTPROXY_Upstream__CloudId"]);
        Assert.DoesNotContain("INGESTPROXY_Upstream__Urls", environment.Keys);
    }

    [DeploymentFact]
    public async Task The_proxy_is_given_every_rule()
    {
        const string Prefix = "INGESTPROXY_Rules__";

        var environment = ContainerSpec
            .OfPod((await rig.AdmitChartAsync(DeploymentRig.ValuesFile("everything")))["Pod"])
            .Environment;

        Assert.Equal(
            [
                "0__ElasticsearchFormatsOnly=true",
                "0__MaxIndexedChars=1000000",
                "0__Ocr=false",
                "0__Pipeline=*",
                "1__AllowedTypes=application/pdf,image/*",
                "1__Ocr=true",
                "1__OcrLanguages=de,en",
                "1__Pipeline=scans-*,fax",
                "1__Properties=page_texts",
            ],
            from variable in environment
            where variable.Key.StartsWith(Prefix, StringComparison.Ordinal)
            orderby variable.Key
            select $"{variable.Key[Prefix.Length..]}={variable.Value}"
        );
    }

    [DeploymentFact]
    public async Task The_network_policy_lets_the_proxy_out_to_its_tika() =>
        Assert.Contains(
            "9998 any",
            Rules(
                (await rig.AdmitChartAsync("--set-literal", "settings.Extraction:TikaUrl=http://tika:9998"))[
                    "NetworkPolicy"
                ]
            )
        );

    [DeploymentFact]
    public async Task The_network_policy_can_name_every_peer()
    {
        var policy = (await rig.AdmitChartAsync(DeploymentRig.ValuesFile("everything")))["NetworkPolicy"];

        Assert.Equal(
            ["8443 podSelector", "9243 ipBlock", "53/UDP 53 5353/UDP 5353 namespaceSelector", "15012 any"],
            Rules(policy)
        );
    }

    [DeploymentTheory]
    [InlineData("", "http")]
    [InlineData("proxy-tls", "https")]
    public async Task The_service_monitor_scrapes_the_port_of_the_service(string secret, string scheme)
    {
        var tls = $"--set=tls.secretName={secret}";

        var monitor = await DeploymentRig.RenderAsync(
            "helm",
            tls,
            "--set=serviceMonitor.enabled=true,serviceMonitor.labels.release=watch",
            "-s",
            "templates/service-monitor.yaml"
        );

        var port = (await rig.AdmitChartAsync(tls))["Service"]["spec"]!["ports"]![0]!.Text("name");
        Assert.Contains(
            $"- port: {port}\n      scheme: {scheme}\n      path: /_proxy/metrics\n",
            monitor,
            StringComparison.Ordinal
        );
        Assert.Contains("\n    release: watch\nspec:", monitor, StringComparison.Ordinal);
    }

    [DeploymentFact]
    public async Task A_chart_that_takes_the_sidecar_gets_no_object_besides_its_own() =>
        Assert.Equal(
            ["Deployment", "Pod"],
            (await rig.AdmitParentChartAsync("--set=ingest-proxy.autoscaling.enabled=true")).Keys.Order()
        );

    private static IEnumerable<string> Rules(JsonNode policy) =>
        from rule in policy["spec"]!.Each("ingress").Concat(policy["spec"]!.Each("egress"))
        let ports = rule.Each("ports")
            .Select(port => port.Text("protocol") == "TCP" ? port.Text("port") : $"{port["port"]}/{port["protocol"]}")
        let peer = (rule["from"] ?? rule["to"])?[0]!.AsObject().Single().Key ?? "any"
        select $"{string.Join(' ', ports)} {peer}";
}
