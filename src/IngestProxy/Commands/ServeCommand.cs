using System.CommandLine;
using System.Net.Sockets;
using IngestProxy.Cluster;
using IngestProxy.Commands.Options;
using IngestProxy.Commands.Terminal;
using IngestProxy.Hosting;
using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary><c>ingest-proxy serve</c>: the proxy.</summary>
internal static class ServeCommand
{
    public const string Name = "serve";

    public static Command Create()
    {
        var upstream = new Option<string>("--upstream")
        {
            Description = "The URLs of one or more nodes of the cluster.",
            HelpName = "URL[,URL…]",
        };
        var urls = new Option<string>("--urls")
        {
            Description = $"Where to listen. [default: {ProxySettings.DefaultUrls}]",
            HelpName = "URL",
        };
        var command = new Command(
            Name,
            "Runs the proxy in front of a cluster. It runs attachment and xml steps, and forwards everything else."
        )
        {
            upstream,
            urls,
            HelpWithExample.Option(
                """
                Example:
                  $ ingest-proxy serve --upstream http://localhost:9201 --Extraction:Workers=4

                Any setting can be given as --Section:Key=value, as the variable INGESTPROXY_Section__Key, or in
                appsettings.json.
                """
            ),
        };
        command.TreatUnmatchedTokensAsErrors = false;
        command.SetAction(
            (parsed, _) =>
                CommandErrors.ReportAsync(() =>
                    RunAsync(
                        parsed.UnmatchedTokens,
                        new()
                        {
                            [UpstreamOptions.UrlsKey] = parsed.GetValue(upstream),
                            [ProxySettings.UrlsKey] = parsed.GetValue(urls),
                        }
                    )
                )
        );
        return command;
    }

    private static async Task<int> RunAsync(IReadOnlyList<string> arguments, Dictionary<string, string?> flags)
    {
        var settings = new ProxySettings(SettingSources.Combine(arguments, flags));
        await using var server = ProxyServer.Build(settings, WorkerCommand.FindProgram());
        try
        {
            await server.StartAsync();
        }
        catch (Exception fault)
            when (fault is IOException or SocketException or InvalidOperationException or FormatException)
        {
            throw new CommandException($"cannot listen on {settings.Urls}: {fault.Message}");
        }

        await server.Services.GetRequiredService<NodeChecks>().CheckAtStartAsync();
        await server.WaitForShutdownAsync();
        return 0;
    }
}
