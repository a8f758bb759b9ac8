using System.Net.Security;
using IngestProxy.Extraction;
using IngestProxy.Pipelines;
using IngestProxy.Pipelines.Rules;

namespace IngestProxy.Settings;

/// <summary>Every setting of the server, checked, with the files that they name read.</summary>
internal sealed class ProxySettings
{
    public const string UrlsKey = "Urls";
    public const string DefaultUrls = "http://127.0.0.1:9200";
    private const string LoggingSection = "Logging";

    /// <exception cref="SettingsException">A key is unknown, a value is wrong, or a file cannot be used.</exception>
    public ProxySettings(IConfiguration configuration)
    {
        Urls = UrlsIn(configuration);
        Logging = configuration.GetSection(LoggingSection);

        var binder = new SectionBinder(configuration);
        Upstream = binder.Bind<UpstreamOptions>(
            UpstreamOptions.Section,
            options => options.Validate(),
            AwsOptions.Name
        );
        Aws = binder.Bind<AwsOptions>(AwsOptions.Section, options => options.Validate(Upstream));
        Requests = binder.Bind<RequestOptions>(RequestOptions.Section, options => options.Validate());
        Pipelines = binder.Bind<PipelineOptions>(PipelineOptions.Section, options => options.Validate());
        Extraction = binder.Bind<ExtractionOptions>(ExtractionOptions.Section, options => options.Validate());
        Shutdown = binder.Bind<ShutdownOptions>(ShutdownOptions.Section, options => options.Validate());
        Compatibility = binder.Bind<CompatibilityOptions>(CompatibilityOptions.Section, _ => []);
        Rules = RuleOptions.Bind(binder);
        var tls = binder.Bind<TlsOptions>(TlsOptions.Section, options => options.Validate(Urls));
        binder.ThrowIfAnyProblem();

        Credentials = new UpstreamCredentials(Upstream);
        Trust = new UpstreamTrust(Upstream);
        Certificate = tls.Load();
    }

    public static IReadOnlySet<string> Sections { get; } =
        new HashSet<string>(StringComparer.OrdinalIgnoreCase)
        {
            UpstreamOptions.Section,
            TlsOptions.Section,
            RequestOptions.Section,
            PipelineOptions.Section,
            ExtractionOptions.Section,
            ShutdownOptions.Section,
            CompatibilityOptions.Section,
            RuleOptions.Section,
            LoggingSection,
        };

    /// <summary>Where to listen; several addresses have semicolons between them.</summary>
    public string Urls { get; }

    public IConfiguration Logging { get; }

    public UpstreamOptions Upstream { get; }

    public AwsOptions Aws { get; }

    public RequestOptions Requests { get; }

    public PipelineOptions Pipelines { get; }

    public ExtractionOptions Extraction { get; }

    public ShutdownOptions Shutdown { get; }

    public CompatibilityOptions Compatibility { get; }

    public RuleSet Rules { get; }

    public UpstreamCredentials Credentials { get; }

    public UpstreamTrust Trust { get; }

    public ReloadingFiles<SslStreamCertificateContext>? Certificate { get; }

    public static string UrlsIn(IConfiguration configuration) =>
        configuration[UrlsKey] is { Length: > 0 } urls ? urls : DefaultUrls;
}
