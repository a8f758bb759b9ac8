namespace IngestProxy.Settings;

/// <summary>Where settings come from. Each source overrides those before it.</summary>
internal static class SettingSources
{
    private const string FileName = "appsettings.json";

    private static readonly Dictionary<string, string?> Defaults = new()
    {
        // The frameworks would log every request with its URL, which may hold a user's words.
        ["Logging:LogLevel:Microsoft"] = "Warning",
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:LogLevel:Yarp"] = "Error",

        // At any other level, ASP.NET makes an activity and a log scope for each request.
        ["Logging:LogLevel:Microsoft.AspNetCore.Hosting.Diagnostics"] = "None",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",
        ["Logging:Console:FormatterOptions:TimestampFormat"] = "yyyy-MM-ddTHH:mm:ss.fffZ ",
    };

    /// <param name="arguments">
    /// Settings from the command line: <c>--Section:Key=value</c> or <c>--Section:Key value</c>.
    /// </param>
    /// <param name="flags">The settings that a command's own options stand for; null where one was not given.</param>
    /// <exception cref="SettingsException">An argument is no setting, or the file cannot be read.</exception>
    public static IConfiguration Combine(IReadOnlyList<string> arguments, Dictionary<string, string?> flags)
    {
        try
        {
            return new ConfigurationBuilder()
                .AddInMemoryCollection(Defaults)
                .AddJsonFile(Path.Combine(Directory.GetCurrentDirectory(), FileName), optional: true)
                .AddEnvironmentVariables("INGESTPROXY_")
                .AddInMemoryCollection(Parse(arguments))
                .AddInMemoryCollection(flags.Where(flag => flag.Value is not null))
                .Build();
        }
        catch (Exception fault) when (fault is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw new SettingsException($"{FileName} cannot be read: {fault.GetBaseException().Message}");
        }
    }

    // The framework's own parser skips what it does not understand, and a typing error would pass unseen.
    private static Dictionary<string, string?> Parse(IReadOnlyList<string> arguments)
    {
        var settings = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        for (var at = 0; at < arguments.Count; at++)
        {
            var parts = arguments[at].Split('=', 2);
            var key = KeyOf(parts[0]);
            if (parts.Length == 2)
            {
                settings[key] = parts[1];
                continue;
            }

            // The value is the next argument.
            at++;
            if (at == arguments.Count)
            {
                throw new SettingsException($"{key} needs a value.");
            }

            settings[key] = arguments[at];
        }

        return settings;
    }

    private static string KeyOf(string option)
    {
        var key = option.StartsWith("--", StringComparison.Ordinal) ? option[2..] : "";
        var isInKnownSection = key.Contains(':') && ProxySettings.Sections.Contains(key.Split(':')[0]);
        if (!isInKnownSection)
        {
            throw new SettingsException(
                $"{option} is not an option. A setting is written --Section:Key=value, "
                    + $"and the sections are {string.Join(", ", ProxySettings.Sections)}."
            );
        }

        return key;
    }
}
