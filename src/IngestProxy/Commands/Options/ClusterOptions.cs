using System.CommandLine;
using IngestProxy.Commands.Moving;
using IngestProxy.Commands.Terminal;
using IngestProxy.Http;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>
/// What <c>check</c> and <c>pipelines</c> share: the server's own settings, and the pipelines to look at.
/// </summary>
internal sealed class ClusterOptions
{
    public const string Help =
        "The settings are those of serve, from the same places, so where a proxy is set up no option is needed.";

    private readonly Option<string> _upstream = new("--upstream", "--url")
    {
        Description = "The URL of the cluster itself, not of a proxy. [default: the Upstream:Urls setting]",
        HelpName = "URL[,URL…]",
    };

    private readonly Argument<string[]> _ids = new("ID")
    {
        Description = "The ids of the pipelines, in which * matches any text. [default: all pipelines]",
    };

    public static void SetAction(Command command, Func<ParseResult, Invocation, CancellationToken, Task<int>> run)
    {
        var options = new ClusterOptions();
        command.Add(options._ids);
        command.Add(options._upstream);
        command.SetAction(
            (parsed, cancellation) =>
                CommandErrors.ReportAsync(async () =>
                {
                    var words = CommandWords.Of(parsed, options._ids);
                    var flags = new Dictionary<string, string?>
                    {
                        [UpstreamOptions.UrlsKey] = parsed.GetValue(options._upstream),
                    };
                    using var cluster = new ClusterAccess(
                        new ProxySettings(SettingSources.Combine(words.Settings, flags))
                    );
                    await using var output = StandardOutput.Open();
                    output.AutoFlush = true;
                    try
                    {
                        return await run(parsed, new Invocation(cluster, words.Arguments, output), cancellation);
                    }
                    catch (ProxyException fault)
                    {
                        throw new CommandException(fault.Message);
                    }
                })
        );
    }

    internal sealed record Invocation(ClusterAccess Cluster, IReadOnlyList<string> Patterns, TextWriter Output);
}
