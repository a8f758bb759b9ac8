using System.Reflection;
using IngestProxy.Extraction;
using IngestProxy.Pipelines;

namespace IngestProxy.Settings;

/// <summary>Every setting of the server, checked.</summary>
internal sealed record ProxySettings(
    IConfiguration Configuration, UpstreamOptions Upstream, RequestOptions Requests, PipelineOptions Pipelines, ExtractionOptions Extraction)
{
    public const string UrlsKey = "Urls";
    public const string DefaultUrls = "http://127.0.0.1:9200";

    public static IReadOnlySet<string> Sections { get; } = new HashSet<string>(StringComparer.OrdinalIgnoreCase)
    {
        UpstreamOptions.Section, RequestOptions.Section, PipelineOptions.Section, ExtractionOptions.Section, "Logging",
    };

    public string Urls => Configuration[UrlsKey] is { Length: > 0 } urls ? urls : DefaultUrls;

    /// <exception cref="SettingsException">A key is unknown, or a value is wrong.</exception>
    public static ProxySettings Read(IConfiguration configuration)
    {
        List<string> problems = [];
        var settings = new ProxySettings(
            configuration,
            Bind<UpstreamOptions>(configuration.GetSection(UpstreamOptions.Section), problems),
            Bind<RequestOptions>(configuration.GetSection(RequestOptions.Section), problems),
            Bind<PipelineOptions>(configuration.GetSection(PipelineOptions.Section), problems),
            Bind<ExtractionOptions>(configuration.GetSection(ExtractionOptions.Section), problems));
        problems.AddRange([.. settings.Upstream.Validate(), .. settings.Requests.Validate(), .. settings.Pipelines.Validate(), .. settings.Extraction.Validate()]);
        return problems.Count == 0 ? settings : throw new SettingsException(problems);
    }

    // Key by key, so that one start reports every problem.
    private static T Bind<T>(IConfigurationSection section, List<string> problems)
        where T : new()
    {
        var options = new T();
        var known = Array.FindAll(typeof(T).GetProperties(), property => property.CanWrite);
        foreach (var entry in section.GetChildren())
        {
            if (Array.Find(known, property => property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)) is not { } setting)
            {
                problems.Add($"{entry.Path} is not a setting. {section.Key} has {string.Join(", ", known.Select(property => property.Name))}.");
            }
            else if (!TrySet(options, setting, entry))
            {
                problems.Add($"{entry.Path} must be {Describe(setting.PropertyType)}.");
            }
        }

        return options;
    }

    private static bool TrySet(object options, PropertyInfo setting, IConfigurationSection entry)
    {
        try
        {
            // An empty value, as a compose file gives for a variable that is not set, leaves the default.
            if (entry.Value is { Length: > 0 }) setting.SetValue(options, entry.Get(setting.PropertyType));
            return !entry.GetChildren().Any();
        }
        catch (InvalidOperationException)
        {
            return false;
        }
    }

    private static string Describe(Type type) =>
        type == typeof(bool) ? "true or false"
        : type == typeof(TimeSpan) ? "a time, written as hh:mm:ss"
        : type == typeof(string) ? "one string"
        : type.IsEnum ? string.Join(" or ", Enum.GetNames(type)).ToLowerInvariant()
        : "a whole number";
}
