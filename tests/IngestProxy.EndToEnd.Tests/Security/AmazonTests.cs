using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Security;

/// <summary>
/// A relay in front of the engine plays Amazon's front end, and refuses whatever is not signed as it should be.
/// </summary>
public sealed class AmazonTests(TestBed bed) : EngineTest(bed)
{
    // The example of AWS's own test suite for Signature Version 4.
    private const string Secret = "wJalrXUtnFEMI/K7MDENG+bPxRfiCYEXAMPLEKEY";

    private static readonly Dictionary<string, string> Keys = new()
    {
        ["AWS_ACCESS_KEY_ID"] = "AKIDEXAMPLE",
        ["AWS_SECRET_ACCESS_KEY"] = Secret,
    };

    [Theory]
    [InlineData("/", true)]
    [InlineData("/other", false)]
    public void The_tests_own_check_agrees_with_the_example_that_AWS_publishes(string target, bool isValid)
    {
        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase)
        {
            ["Host"] = "example.amazonaws.com",
            ["X-Amz-Date"] = "20150830T123600Z",
            ["Authorization"] =
                "AWS4-HMAC-SHA256 Credential=AKIDEXAMPLE/20150830/us-east-1/service/aws4_request, "
                + "SignedHeaders=host;x-amz-date, "
                + "Signature=5fa00fa31553b73ebf1942676e86291e8372ff2a2260956d9b8aae1d763fbf31",
        };

        Assert.Equal(
            isValid,
            SignatureV4.IsValid(new SeenRequest("GET", target, headers, [], default), Secret, "us-east-1/service")
        );
    }

    [Theory]
    [InlineData("es")]
    [InlineData("aoss")]
    public async Task Every_request_is_signed_the_proxys_own_and_those_that_it_streams(string service)
    {
        await using var relay = await StartFrontEndAsync(service);
        await using var proxy = await ProxyProcess.StartAsync(
            Serve(relay.Url, Keys, $"--Upstream:Aws:Service={service}")
        );
        var api = proxy.Api.With("Authorization", "Basic of-the-caller").With("X-Amz-Date", "20000101T000000Z");
        const string Id = "a%2Fb%20c+%C3%A9*";

        await StoreAsync($$$"""{"uppercase":{"field":"tag"}},{{{Extract}}}""", through: api);
        (
            await api.PutAsync($"/{Name}/_doc/{Id}?refresh&pipeline={Name}", WithFile("harbour", """ "tag":"a" """))
        ).Expect(201);
        (await api.SendAsync(HttpMethod.Post, $"/{Name}/_bulk", Gzipped($"{Action("index", 2)}\n{{}}\n"))).Expect(200);

        Assert.Equal(
            "1",
            (await api.GetAsync($"/{Name}*/_count?q=attachment.content:harbour+AND+tag:a&pretty"))
                .Expect(200)
                .Text("count")
        );
        (await api.SendAsync(HttpMethod.Post, $"/{Name}/_search", Gzipped("""{"size":0}"""))).Expect(200);
        (await api.With("Transfer-Encoding", "chunked").PostAsync($"/{Name}/_search", """{"size":0}""")).Expect(200);
        (await api.DeleteAsync($"/{Name}/_doc/{Id}")).Expect(200);
        (await api.GetAsync("/_proxy/health/ready")).Expect(200);
        Assert.All(relay.Seen, request => Assert.False(request.Headers.ContainsKey("Transfer-Encoding")));
        Assert.DoesNotContain(Secret, proxy.Log, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_pods_token_is_exchanged_for_its_role()
    {
        await using var relay = await StartFrontEndAsync("es");
        await using var tokenService = await Relay.StartAsync(Engine);
        tokenService.Intercept = _ =>
            Task.FromResult<(int, string)?>(
                (
                    200,
                    $"""
                    <AssumeRoleWithWebIdentityResponse xmlns="https://sts.amazonaws.com/doc/2011-06-15/"><AssumeRoleWithWebIdentityResult>
                    <Credentials><AccessKeyId>ASIAROLE</AccessKeyId><SecretAccessKey>{Secret}</SecretAccessKey><SessionToken>of-the-role</SessionToken>
                    <Expiration>{DateTime.UtcNow.AddHours(1):O}</Expiration></Credentials>
                    </AssumeRoleWithWebIdentityResult></AssumeRoleWithWebIdentityResponse>
                    """
                )
            );
        var tokenFile = Path.GetTempFileName();
        await File.WriteAllTextAsync(tokenFile, "of-the-pod");
        await using var proxy = await ProxyProcess.StartAsync(
            Serve(
                relay.Url,
                new()
                {
                    ["AWS_WEB_IDENTITY_TOKEN_FILE"] = tokenFile,
                    ["AWS_ROLE_ARN"] = "arn:aws:iam::123456789012:role/files",
                    ["AWS_REGION"] = "eu-west-1",
                    ["AWS_ENDPOINT_URL_STS"] = tokenService.Url.ToString(),
                }
            )
        );

        (await proxy.Api.GetAsync("/_cluster/health")).Expect(200);

        File.Delete(tokenFile);
        Assert.Contains("WebIdentityToken=of-the-pod", tokenService.Seen[0].Body, StringComparison.Ordinal);
        Assert.Equal("of-the-role", relay.Seen[0].Headers["X-Amz-Security-Token"]);
    }

    [Fact]
    public async Task Without_credentials_nothing_is_sent_and_the_error_says_why()
    {
        await using var relay = await StartFrontEndAsync("es");
        await using var proxy = await ProxyProcess.StartAsync(Serve(relay.Url, []));

        (await proxy.Api.GetAsync("/_cluster/health")).ExpectError(503, "connect_exception", "no AWS credentials");
        Assert.Empty(relay.Seen);
    }

    [Fact]
    public async Task Check_signs_as_the_server_does()
    {
        await using var relay = await StartFrontEndAsync("es");
        var start = Serve(relay.Url, Keys);
        start.ArgumentList[0] = "check";
        (start.ArgumentList[1], start.ArgumentList[2]) = (Name, $"{Name}-too");
        await StoreAsync(Extract);
        await StoreAsync(Extract, suffix: "-too");

        var (status, output) = await ProxyProcess.RunAsync(start);

        Assert.True(status == 0, output);
    }

    // It knows no credentials but those that are given here.
    private static ProcessStartInfo Serve(Uri upstream, Dictionary<string, string> variables, params string[] settings)
    {
        var start = new ProcessStartInfo(
            ProxyProcess.Program,
            [
                "serve",
                "--urls",
                "http://127.0.0.1:0",
                "--upstream",
                $"{upstream}",
                "--Upstream:Aws:Region=eu-west-1",
                .. settings,
            ]
        );
        foreach (
            var name in start.Environment.Keys.Where(name => name.StartsWith("AWS_", StringComparison.Ordinal)).ToList()
        )
        {
            start.Environment.Remove(name);
        }

        var nowhere = Path.Combine(Path.GetTempPath(), $"no-aws-{Guid.NewGuid():N}");
        start.Environment["AWS_SHARED_CREDENTIALS_FILE"] = start.Environment["AWS_CONFIG_FILE"] = nowhere;
        foreach (var (name, value) in variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    private static HttpContent Gzipped(string json)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest))
        {
            packer.Write(Encoding.UTF8.GetBytes(json));
        }

        var content = Api.Content(packed.ToArray());
        content.Headers.ContentEncoding.Add("gzip");
        return content;
    }

    private async Task<Relay> StartFrontEndAsync(string service)
    {
        var relay = await Relay.StartAsync(Engine);
        relay.Refuse(request =>
            !SignatureV4.IsValid(request, Secret, $"eu-west-1/{service}") ? 403
            : service == "aoss" && request.Target == "/" ? 404
            : null
        );
        return relay;
    }
}
