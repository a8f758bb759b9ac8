using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Telemetry;

public sealed class MonitoringTests(TestBed bed) : EngineTest(bed)
{
    private const string Metric = @"\b(ingest_proxy_\w+)";

    private static readonly string Rules = Checkout.Read("deploy/monitoring/alerts.yml");
    private static readonly string Manual = Checkout.Read("docs/telemetry.md");

    [Fact]
    public async Task The_dashboard_and_the_rules_name_only_metrics_and_labels_that_are_exported()
    {
        var exported = await ScrapeAsync();
        var panels = JsonNode.Parse(Checkout.Read("deploy/monitoring/dashboard.json"))!["panels"]!.AsArray();
        string[] queries =
        [
            .. panels.SelectMany(panel => panel!["targets"]!.AsArray()).Select(target => (string)target!["expr"]!),
            .. Find(Rules, @"expr: >-\n((?: {10}.*\n)+)")
                .Where(query => !query.Contains("up{", StringComparison.Ordinal)),
        ];

        Assert.True(queries.Length > panels.Count);
        Assert.All(queries, query =>
        {
            Assert.NotEmpty(Find(query, Metric));
            Assert.Subset(Find(exported, $"^{Metric}"), Find(query, Metric));
            var series = Find(exported, $"^((?:{string.Join('|', Find(query, Metric))}){{.*)");
            HashSet<string> labels = ["job", .. Find(string.Concat(series), "(\\w+)=\"")];
            Assert.Subset(labels, Find(query, "(\\w+)(?:=~?|!=)\""));
            Assert.Subset(labels, Find(query, @"by \((.*?)\)").SelectMany(list => list.Split(", ")).ToHashSet());
        });
    }

    [Fact]
    public async Task The_manual_names_every_metric_and_no_other() =>
        Assert.Equal(Find(await ScrapeAsync(), $"^# TYPE {Metric}").Order(), Find(Manual, Metric).Order());

    [Fact]
    public void The_manual_says_what_to_do_about_every_alert()
    {
        Assert.NotEmpty(Find(Rules, @"alert: (\w+)"));
        Assert.Equal(Find(Rules, @"alert: (\w+)").Order(), Find(Manual, @"^\| `(IngestProxy\w+)`").Order());
    }

    private static HashSet<string> Find(string text, string pattern) =>
        [.. Regex.Matches(text, pattern, RegexOptions.Multiline).Select(match => match.Groups[1].Value)];

    // A metric appears with its first value.
    private async Task<string> ScrapeAsync()
    {
        await StoreAsync("""{"attachment":{"field":"data","indexed_chars":3}}""");
        (await WriteAsync(WithFile("cut short"))).Expect(201);
        byte[] ofNoKnownType = [0, 1, 2, 3, 0, 0, 254, 7];
        (await WriteAsync(WithFile(ofNoKnownType))).Expect(200);
        return (await Proxy.GetAsync("/_proxy/metrics")).Expect(200).Body;
    }
}
