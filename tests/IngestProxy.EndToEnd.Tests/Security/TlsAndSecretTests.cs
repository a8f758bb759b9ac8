using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using IngestProxy.EndToEnd.Tests.Harness;
using Microsoft.AspNetCore.Hosting;

namespace IngestProxy.EndToEnd.Tests.Security;

public sealed class TlsAndSecretTests(TestBed bed) : EngineTest(bed), IDisposable
{
    private static readonly X509Certificate2 Root = Certificates.Authority("root");
    private static readonly X509Certificate2 Intermediate = Certificates.Authority("intermediate", Root);

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [InlineData("ca file", "issued", 200)]
    [InlineData("ca file of the intermediate", "issued", 200)]
    [InlineData("ca file", "for another name", 503)]
    [InlineData("ca file", "forged", 503)]
    [InlineData("ca fingerprint", "for another name", 200)]
    [InlineData("ca fingerprint", "forged", 503)]
    [InlineData("own fingerprint", "forged", 200)]
    [InlineData("nothing", "issued", 503)]
    public async Task The_cluster_is_trusted_only_if_its_certificate_leads_to_what_the_settings_name(
        string trust,
        string kind,
        int status
    )
    {
        // The forger's authority has the real one's name, and the real one's certificate is sent along.
        var certificate = Certificates.Server(
            kind == "forged" ? Certificates.Authority("intermediate") : Intermediate,
            kind != "for another name"
        );
        await using var relay = await Relay.StartAsync(Engine, host =>
            host.ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, endpoint =>
                    endpoint.UseHttps(
                        (_, _, _, _) =>
                            new(
                                new SslServerAuthenticationOptions
                                {
                                    ServerCertificateContext = Presenting(certificate),
                                }
                            ),
                        new object()
                    )
                )
            )
        );
        await using var proxy = await TestBed.StartProxyAsync(
            relay.Url,
            trust switch
            {
                "ca file" => $"--Upstream:CaFile={Write("ca.crt", Root.ExportCertificatePem())}",
                "ca file of the intermediate" =>
                    $"--Upstream:CaFile={Write("ca.crt", Intermediate.ExportCertificatePem())}",
                "ca fingerprint" =>
                    $"--Upstream:Fingerprint={BitConverter.ToString(Intermediate.GetCertHash(HashAlgorithmName.SHA256)).Replace('-', ':')}",
                "own fingerprint" =>
                    $"--Upstream:Fingerprint={certificate.GetCertHashString(HashAlgorithmName.SHA256).ToLowerInvariant()}",
                _ => "--Upstream:CaFile=",
            }
        );

        var answer = (await proxy.Api.GetAsync("/")).Expect(status);

        if (status == 503)
        {
            Assert.Contains("Upstream:CaFile", answer.Text("error.reason"), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task The_proxy_serves_https_with_its_whole_chain_and_takes_up_a_renewed_certificate()
    {
        var first = Certificates.Server(Intermediate);
        var renewed = Certificates.Server(Intermediate);
        await using var proxy = await ProxyProcess.StartAsync(
            new ProcessStartInfo(
                ProxyProcess.Program,
                ["serve", "--upstream", $"{Engine.Url}", "--urls", "https://127.0.0.1:0", .. Install(first)]
            )
        );
        await StoreAsync(Extract);
        string? served = null;
        using var client = new HttpClient(
            new SocketsHttpHandler
            {
                PooledConnectionLifetime = TimeSpan.Zero,
                SslOptions =
                {
                    AllowTlsResume = false,
                    CertificateChainPolicy = new()
                    {
                        TrustMode = X509ChainTrustMode.CustomRootTrust,
                        CustomTrustStore = { Root },
                        RevocationMode = X509RevocationMode.NoCheck,
                    },
                    RemoteCertificateValidationCallback = (_, certificate, _, errors) =>
                        (served = certificate?.GetSerialNumberString()) is not null && errors == SslPolicyErrors.None,
                },
            }
        );
        var api = proxy.Api with { Client = client };

        (await WriteAsync(WithFile("over tls"), through: api)).Expect(201);
        Assert.Equal(first.SerialNumber, served);
        Assert.Equal(
            0,
            (
                await ProxyProcess.RunAsync(
                    new ProcessStartInfo(ProxyProcess.Program, ["health", "--url", $"{api.Url}"])
                )
            ).Status
        );

        Install(renewed);
        await Eventually.HoldsAsync(async () =>
            (await api.GetAsync("/")).Status == 200 && served == renewed.SerialNumber
        );
    }

    [Fact]
    public async Task A_password_is_read_from_its_file_and_again_when_that_changes()
    {
        await using var relay = await Relay.StartAsync(Engine);
        await using var proxy = await TestBed.StartProxyAsync(
            relay.Url,
            "--Upstream:Username=ü",
            $"--Upstream:PasswordFile={Write("password", "old one\r\n")}"
        );
        await StoreAsync(Extract);
        async Task<string?> LookUpCredentialsAsync()
        {
            (await proxy.Api.PostAsync($"/{Name}/_doc?pipeline={Name}", WithFile("text"))).Expect(201);
            return relay.Seen.Last(request => request.Has("/_ingest/pipeline")).Authorization;
        }

        Assert.Equal($"Basic {Base64("ü:old one")}", await LookUpCredentialsAsync());
        Write("password", "new one");
        await Eventually.HoldsAsync(async () => await LookUpCredentialsAsync() == $"Basic {Base64("ü:new one")}");
    }

    [Theory]
    [InlineData("--Upstream:ApiKeyFile", "Upstream:ApiKeyFile cannot be used: It must hold the key's encoded form")]
    [InlineData("--Upstream:CaFile", "Upstream:CaFile cannot be used: It holds no certificate")]
    [InlineData("--Upstream:Fingerprint", "Upstream:Fingerprint must be a SHA-256")]
    [InlineData("--Tls:CertificateFile", "no address in --urls is https://")]
    public async Task A_file_that_cannot_be_used_stops_the_start_and_is_not_quoted(string setting, string message)
    {
        var (status, output) = await ProxyProcess.RunAsync(
            new ProcessStartInfo(
                ProxyProcess.Program,
                ["serve", "--upstream", "https://127.0.0.1:1", $"{setting}={Write("file", "two secret\nlines")}"]
            )
        );

        Assert.Equal(2, status);
        Assert.Contains(message, output, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", output, StringComparison.Ordinal);
    }

    private static SslStreamCertificateContext Presenting(X509Certificate2 certificate) =>
        SslStreamCertificateContext.Create(certificate, [Intermediate], offline: true);

    private string[] Install(X509Certificate2 certificate) =>
        [
            $"--Tls:CertificateFile={Write("tls.crt", $"{certificate.ExportCertificatePem()}\n{Intermediate.ExportCertificatePem()}")}",
            $"--Tls:KeyFile={Write("tls.key", certificate.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem())}",
        ];

    private string Write(string name, string text)
    {
        var path = Path.Combine(_folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }
}
