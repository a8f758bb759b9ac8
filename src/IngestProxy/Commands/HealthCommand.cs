using System.CommandLine;
using System.Diagnostics.CodeAnalysis;
using System.Net;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy health</c>: a health check for an image that has no shell and no curl.</summary>
internal static class HealthCommand
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    public static Command Create()
    {
        var live = new Option<bool>("--live") { Description = "Ask only whether it is running, not whether it reaches its cluster." };
        var url = new Option<string>("--url") { Description = "The proxy. [default: where the Urls setting says]", HelpName = "URL" };
        var command = new Command("health", "Asks the proxy on this machine whether it is ready. The exit status is 0 if it is, else 1.")
        {
            live,
            url,
            HelpWithExample.Option("""
                Example:
                  $ ingest-proxy health --url http://127.0.0.1:9200
                  {"status":"up"}
                """),
        };
        command.SetAction((parsed, cancellation) => RunAsync(parsed.GetValue(url), parsed.GetValue(live), cancellation));
        return command;
    }

    [SuppressMessage(
        "Security", "CA5359", Justification = "The certificate is for the service's name, not for loopback, and no secret is sent.")]
    private static async Task<int> RunAsync(string? url, bool live, CancellationToken cancellation)
    {
        try
        {
            var route = new Uri(
                Reachable(url ?? ProxySettings.UrlsIn(SettingSources.Combine([], []))), $"/_proxy/health/{(live ? "live" : "ready")}");
            using var handler = new SocketsHttpHandler { UseProxy = false };
            if (route.IsLoopback) handler.SslOptions.RemoteCertificateValidationCallback = (_, _, _, _) => true;
            using var client = new HttpClient(handler) { Timeout = Timeout };
            using var response = await client.GetAsync(route, cancellation);
            Console.WriteLine(await response.Content.ReadAsStringAsync(cancellation));
            return response.StatusCode == HttpStatusCode.OK ? 0 : 1;
        }
        catch (Exception fault)
            when (fault is HttpRequestException or TaskCanceledException or FormatException or NotSupportedException or SettingsException)
        {
            CommandErrors.Print(fault.Message);
            return 1;
        }
    }

    // An address that stands for all interfaces is reached through loopback.
    private static Uri Reachable(string urls)
    {
        var address = BindingAddress.Parse(urls.Split(';')[0].Trim());
        var host = address.Host is "*" or "+" or "0.0.0.0" or "[::]" ? IPAddress.Loopback.ToString() : address.Host;
        return new Uri($"{address.Scheme}://{host}:{address.Port}");
    }
}
