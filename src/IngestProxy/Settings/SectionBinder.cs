using System.Reflection;

namespace IngestProxy.Settings;

/// <summary>Reads sections into options, key by key, and gathers the problems so that one start reports them all.</summary>
internal sealed class SectionBinder(IConfiguration configuration)
{
    private readonly List<string> _problems = [];

    public T Bind<T>(string section, Func<T, IEnumerable<string>> validate)
        where T : new()
    {
        var options = new T();
        var known = Array.FindAll(typeof(T).GetProperties(), property => property.CanWrite);
        foreach (var entry in configuration.GetSection(section).GetChildren())
        {
            if (Array.Find(known, property => property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)) is not { } setting)
            {
                _problems.Add(
                    $"{entry.Path} is not a setting. {section} has {string.Join(", ", known.Select(property => property.Name))}.");
            }
            else if (!TrySet(options, setting, entry))
            {
                _problems.Add($"{entry.Path} must be {Describe(setting.PropertyType)}.");
            }
        }

        _problems.AddRange(validate(options));
        return options;
    }

    public void ThrowIfAnyProblem()
    {
        if (_problems.Count > 0) throw new SettingsException(_problems);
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
