using System.CommandLine;
using System.Net;
using System.Text;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Remote;
using IngestProxy.Commands.Terminal;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy health</c>: a health check for an image that has no shell and no curl.</summary>
internal static class HealthCommand
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    public static Command Create()
    {
        var live = new Option<bool>("--live")
        {
            Description = "Ask only whether the proxy is running, not whether it reaches its cluster.",
        };
        var url = new Option<string>("--url")
        {
            Description = "The URL of the proxy. [default: the Urls setting]",
            HelpName = "URL",
        };
        var command = new Command(
            "health",
            "Asks the proxy on this machine whether it is ready. The exit status is 0 if it is, and otherwise 1."
        )
        {
            live,
            url,
            HelpWithExample.Option(
                """
                Example:
                  $ ingest-proxy health --url http://127.0.0.1:9200
                  {"status":"up"}
                """
            ),
        };
        command.SetAction(
            (parsed, cancellation) => RunAsync(parsed.GetValue(url), parsed.GetValue(live), cancellation)
        );
        return command;
    }

    private static async Task<int> RunAsync(string? url, bool live, CancellationToken cancellation)
    {
        try
        {
            var proxy = Reachable(url ?? ProxySettings.UrlsIn(SettingSources.Combine([], [])));

            // The proxy's certificate is for the service's name, not for loopback, and no secret is sent.
            var trust = proxy.IsLoopback ? UpstreamTrust.AnyCertificate : null;
            using var connection = new ClusterConnection(new UpstreamOptions { Urls = proxy.AbsoluteUri }, trust);
            var request = connection.Request(HttpMethod.Get, live ? ProxyProbe.Path : "/_proxy/health/ready");
            var reply = await connection.TrySendAsync(request, Timeout, cancellation);
            if (reply.Fault is { } fault)
            {
                CommandErrors.Print($"{fault} ({proxy.Host}:{proxy.Port})");
            }
            else
            {
                Console.WriteLine(Encoding.UTF8.GetString(reply.Body));
            }

            return reply.Status == StatusCodes.Status200OK ? 0 : 1;
        }
        catch (Exception fault)
            when (fault is OperationCanceledException or FormatException or NotSupportedException or SettingsException)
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
