using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using IngestProxy.EndToEnd.Tests.Harness;
using Microsoft.AspNetCore.Hosting;

namespace IngestProxy.EndToEnd.Tests.Security;

/// <summary>The cluster has a name that only a forward proxy on loopback can resolve.</summary>
public sealed class HttpsProxyTests(TestBed bed) : EngineTest(bed), IDisposable
{
    private readonly TcpListener _forwardProxy = new(IPAddress.Loopback, 0);
    private readonly ConcurrentQueue<string> _asked = new();

    public void Dispose() => _forwardProxy.Dispose();

    [Fact]
    public async Task A_hosted_cluster_is_reached_through_the_proxy_of_the_environment_by_its_cloud_id()
    {
        var certificate = Certificates.Server(issuer: null, forLoopback: false);
        await using var relay = await Relay.StartAsync(Engine, host =>
            host.ConfigureKestrel(kestrel =>
                kestrel.Listen(IPAddress.Loopback, 0, endpoint =>
                    endpoint.UseHttps(
                        (_, _, _, _) => new(new SslServerAuthenticationOptions { ServerCertificate = certificate }),
                        new object()
                    )
                )
            )
        );
        await using var proxy = await StartAsync(
            relay.Url.Port,
            $"--Upstream:CloudId=label:{Base64("cloud.invalid$cluster$kibana")}",
            $"--Upstream:Fingerprint={certificate.GetCertHashString(HashAlgorithmName.SHA256)}"
        );

        await StoreAsync(Extract, through: proxy.Api);
        (await WriteAsync(WithFile("text"), through: proxy.Api)).Expect(201);

        Assert.Equal(["CONNECT cluster.cloud.invalid:443 HTTP/1.1"], _asked.Distinct());
    }

    [Fact]
    public async Task A_cluster_without_tls_is_reached_directly()
    {
        await using var proxy = await StartAsync(tunnelPort: 1, "--upstream", Engine.Url.ToString());

        (await proxy.Api.GetAsync("/")).Expect(200);

        Assert.Empty(_asked);
    }

    private Task<ProxyProcess> StartAsync(int tunnelPort, params string[] settings)
    {
        _forwardProxy.Start();
        _ = AcceptAsync(tunnelPort);
        var start = new ProcessStartInfo(ProxyProcess.Program, ["serve", "--urls", "http://127.0.0.1:0", .. settings]);
        foreach (var name in new[] { "https_proxy", "HTTPS_PROXY", "http_proxy", "HTTP_PROXY" })
        {
            start.Environment[name] = $"http://{_forwardProxy.LocalEndpoint}";
        }

        start.Environment["no_proxy"] = start.Environment["NO_PROXY"] = "other.invalid";
        return ProxyProcess.StartAsync(start);
    }

    private async Task AcceptAsync(int tunnelPort)
    {
        while (true)
        {
            _ = TunnelAsync(await _forwardProxy.AcceptTcpClientAsync(), tunnelPort);
        }
    }

    // The client sends nothing behind its CONNECT until it has the answer, so the reader takes no byte of the tunnel.
    private async Task TunnelAsync(TcpClient client, int tunnelPort)
    {
        using var near = client;
        using var reader = new StreamReader(near.GetStream(), Encoding.Latin1, leaveOpen: true);
        _asked.Enqueue(await reader.ReadLineAsync() ?? "");
        while (await reader.ReadLineAsync() is { Length: > 0 }) { }

        using var far = new TcpClient();
        await far.ConnectAsync(IPAddress.Loopback, tunnelPort);
        await near.GetStream().WriteAsync("HTTP/1.1 200 OK\r\n\r\n"u8.ToArray());
        await Task.WhenAny(
            near.GetStream().CopyToAsync(far.GetStream()),
            far.GetStream().CopyToAsync(near.GetStream())
        );
    }
}
