using System.CommandLine;
using IngestProxy.Commands.Remote;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary>How a command reaches its index: <c>--url</c>, <c>--index</c> and the <c>Upstream</c> settings.</summary>
internal sealed class ConnectionOptions
{
    public const string Help = """
        Credentials and TLS are set as for serve:
          --Upstream:ApiKeyFile=FILE, or --Upstream:Username=NAME with --Upstream:PasswordFile=FILE
          --Upstream:CaFile=FILE, or --Upstream:Fingerprint=SHA256
        They can also be given as variables, such as INGESTPROXY_Upstream__ApiKey, or in appsettings.json.
        """;

    private const string NotInNames = "\\/*?\"<>|,#: ";

    private readonly Option<string> _url = new("--url")
    {
        Description = "The URL of the proxy.",
        HelpName = "URL",
        DefaultValueFactory = _ => ProxySettings.DefaultUrls,
    };

    private readonly Option<string> _index = new("--index")
    {
        Description = "The name of the index.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "files",
    };

    public void AddTo(Command command)
    {
        command.Add(_url);
        command.Add(_index);
    }

    /// <exception cref="SettingsException">The value is not the name of an index.</exception>
    public string IndexName(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(_index);
        if (!IsIndexName(name))
        {
            throw new SettingsException("--index must be the name of one index, in lower case.");
        }

        return name;
    }

    /// <exception cref="SettingsException">A value is wrong.</exception>
    public ClusterConnection Connect(ParseResult parsed, IReadOnlyList<string> settings) =>
        Connect(parsed.GetRequiredValue(_url), settings);

    /// <summary>Connects with the <c>Upstream</c> settings, and a command's <c>--url</c> as their one node.</summary>
    /// <exception cref="SettingsException">A value is wrong.</exception>
    public static ClusterConnection Connect(string url, IReadOnlyList<string> settings) =>
        new(UpstreamAt(url, settings));

    /// <summary>Whether <c>--index</c> was given.</summary>
    public bool NamesIndex(ParseResult parsed) => parsed.GetResult(_index) is { Implicit: false };

    private static UpstreamOptions UpstreamAt(string url, IReadOnlyList<string> settings)
    {
        if (url.Contains(',') || !Uri.TryCreate(url, UriKind.Absolute, out var address))
        {
            throw new SettingsException($"--url must be one URL, as in {ProxySettings.DefaultUrls}.");
        }

        var sources = SettingSources.Combine(settings, new() { [UpstreamOptions.UrlsKey] = url });
        return SectionBinder.BindOnly<UpstreamOptions>(sources, UpstreamOptions.Section, Validate, AwsOptions.Name);

        IEnumerable<string> Validate(UpstreamOptions options)
        {
            options.CloudId = null; // A Cloud ID names the cluster behind the proxy.

            // Where a proxy runs on this machine, these TLS settings are the ones that it uses for its cluster.
            if (address is { Scheme: "http", IsLoopback: true })
            {
                options.CaFile = null;
                options.Fingerprint = null;
            }

            return options
                .Validate()
                .Select(problem => problem.Replace(UpstreamOptions.UrlsKey, "--url", StringComparison.Ordinal));
        }
    }

    private static bool IsIndexName(string name) =>
        name is not ("" or "." or ".." or ['_' or '-' or '+', ..])
        && !name.Any(letter => char.IsUpper(letter) || NotInNames.Contains(letter));
}
