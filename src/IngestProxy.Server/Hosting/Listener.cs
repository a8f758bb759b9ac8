using System.Text;
using IngestProxy.Http;
using IngestProxy.Settings;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Core;

namespace IngestProxy.Hosting;

/// <summary>Sets Kestrel up to behave as a cluster's own HTTP port does.</summary>
internal static class Listener
{
    public static void Configure(IWebHostBuilder host, ProxySettings settings)
    {
        host.UseKestrelCore().UseUrls(settings.Urls).ConfigureKestrel(LeaveLimitsToTheCluster);
        host.ConfigureServices(services => services.AddSingleton<IMemoryPoolFactory<byte>, LargeBlockPool>());
        SocketThreads.RunRequestsOnThem(host);
        if (settings.Certificate is not { } certificate)
        {
            return;
        }

        host.UseKestrelHttpsConfiguration()
            .ConfigureKestrel(kestrel =>
                kestrel.ConfigureHttpsDefaults(https =>
                {
                    // Kestrel insists on a selector, but only a context brings the intermediate certificates along.
                    https.ServerCertificateSelector = (_, _) => certificate.Value.TargetCertificate;
                    https.OnAuthenticate = (_, handshake) =>
                    {
                        handshake.ServerCertificateSelectionCallback = null;
                        handshake.ServerCertificateContext = certificate.Value;
                    };
                })
            );
    }

    // The cluster applies its own limits to streamed requests. Requests:MaxBodyBytes limits those that the proxy reads.
    private static void LeaveLimitsToTheCluster(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.ConfigureEndpointDefaults(endpoint =>
        {
            endpoint.Protocols = HttpProtocols.Http1;
            endpoint.Use(ClientConnection.Wrap);
        });
        kestrel.Limits.MaxRequestBodySize = null;
        kestrel.Limits.MaxRequestLineSize = 64 << 10;
        kestrel.Limits.MaxRequestHeadersTotalSize = 128 << 10;
        kestrel.Limits.MaxRequestHeaderCount = 1000;
        kestrel.Limits.MinRequestBodyDataRate = null; // A bulk may be streamed as its documents turn up.
        // A cluster never closes an idle connection, and clients rely on that.
        kestrel.Limits.KeepAliveTimeout = TimeSpan.FromHours(1);
        kestrel.RequestHeaderEncodingSelector = _ => Encoding.Latin1;
        kestrel.ResponseHeaderEncodingSelector = _ => Encoding.Latin1;
    }
}
