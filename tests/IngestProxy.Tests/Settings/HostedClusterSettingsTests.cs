using System.Text;
using IngestProxy.Settings;

namespace IngestProxy.Tests.Settings;

public sealed class HostedClusterSettingsTests
{
    [Theory]
    [InlineData("label:", "eu.cloud.example$abc$kibana", "https://abc.eu.cloud.example:443")]
    [InlineData("", "eu.cloud.example:9243$abc$kibana", "https://abc.eu.cloud.example:9243")]
    [InlineData("a:b:", "eu.cloud.example:9243$abc:9244$kibana:1", "https://abc.eu.cloud.example:9244")]
    [InlineData(":", "eu.cloud.example$abc", "https://abc.eu.cloud.example:443")]
    public void A_cloud_id_names_its_cluster(string label, string content, string url) =>
        Assert.Equal([url], Read($"--Upstream:CloudId={label}{Base64(content)}").Upstream.Nodes);

    [Theory]
    [InlineData("only-a-domain")]
    [InlineData("domain.example$")]
    [InlineData("domain.example/path$abc")]
    [InlineData("domain.example:port$abc")]
    public void A_broken_cloud_id_is_refused(string content) =>
        AssertRefused("must be the Cloud ID", () => Read($"--Upstream:CloudId=label:{Base64(content)}"));

    [Theory]
    [InlineData("not both", "--Upstream:CloudId=label:YSRi")]
    [InlineData("needs Region", "--Upstream:Aws:Service=aoss")]
    [InlineData("must be es or aoss", "--Upstream:Aws:Region=eu-west-1", "--Upstream:Aws:Service=s3")]
    [InlineData("name of a region", "--Upstream:Aws:Region=EU West")]
    [InlineData("no key and no user", "--Upstream:Aws:Region=eu-west-1", "--Upstream:ApiKey=key")]
    [InlineData("is not a setting", "--Upstream:Aws:Regoin=eu-west-1")]
    public void Settings_that_do_not_fit_together_are_refused(string problem, params string[] settings) =>
        AssertRefused(problem, () => Read(["--Upstream:Urls=https://cluster", .. settings]));

    [Theory]
    [InlineData("http://127.0.0.1:9200;http://[::1]:9200;http://localhost:9200", false, true)]
    [InlineData("http://127.0.0.1:9200;http://*:9201", false, false)]
    [InlineData("http://0.0.0.0:9200", false, false)]
    [InlineData("http://loopback:9200", false, false)]
    [InlineData("http://proxy.example:9200", false, false)]
    [InlineData("http://*:9200", true, true)]
    public void A_proxy_that_signs_lends_its_role_beyond_loopback_only_if_that_is_meant(
        string urls,
        bool isMeant,
        bool starts
    )
    {
        var aws = new AwsOptions { Region = "eu-west-1", AllowRemoteCallers = isMeant };

        Assert.Equal(starts, Record.Exception(() => aws.CheckAddresses(urls)) is not SettingsException);
    }

    private static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private static ProxySettings Read(params string[] settings) => new(SettingSources.Combine(settings, []));

    private static void AssertRefused(string problem, Func<object> read) =>
        Assert.Contains(problem, Assert.Throws<SettingsException>(read).Message, StringComparison.Ordinal);
}
