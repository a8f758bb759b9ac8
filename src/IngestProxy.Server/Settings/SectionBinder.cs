using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Reflection;

namespace IngestProxy.Settings;

/// <summary>
/// Reads sections into options, key by key, and gathers the problems so that one start reports them all.
/// </summary>
internal sealed class SectionBinder(IConfiguration configuration)
{
    private readonly List<string> _problems = [];

    /// <summary>For a command that needs only one section.</summary>
    /// <exception cref="SettingsException">Something in it is wrong.</exception>
    public static T BindOnly<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        IConfiguration configuration,
        string section,
        Func<T, IEnumerable<string>> validate,
        string? subsection = null
    )
        where T : new()
    {
        var binder = new SectionBinder(configuration);
        var options = binder.Bind(section, validate, subsection);
        binder.ThrowIfAnyProblem();
        return options;
    }

    /// <param name="section">Its path.</param>
    /// <param name="validate">Gives the problems of the values together.</param>
    /// <param name="subsection">The name of a section within it, which is bound by itself.</param>
    public T Bind<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T>(
        string section,
        Func<T, IEnumerable<string>> validate,
        string? subsection = null
    )
        where T : new()
    {
        var options = new T();
        var known = Array.FindAll(typeof(T).GetProperties(), property => property.CanWrite);
        foreach (var entry in configuration.GetSection(section).GetChildren())
        {
            if (entry.Key.Equals(subsection, StringComparison.OrdinalIgnoreCase) && string.IsNullOrEmpty(entry.Value))
            {
                continue;
            }

            if (
                Array.Find(known, property => property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase))
                is not { } setting
            )
            {
                _problems.Add(
                    $"{entry.Path} is not a setting. {section} has "
                        + $"{string.Join(", ", known.Select(property => property.Name))}."
                );
            }
            else if (!TrySet(options, setting, entry))
            {
                _problems.Add($"{entry.Path} must be {Describe(setting.PropertyType)}.");
            }
        }

        _problems.AddRange(validate(options));
        return options;
    }

    /// <summary>
    /// The same for a list of options, each of which is checked under its own path, such as <c>Rules:0</c>.
    /// </summary>
    public List<(string Path, T Item)> BindList<
        [DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicProperties)] T
    >(string section, Func<T, string, IEnumerable<string>> validate)
        where T : new()
    {
        List<(string, T)> items = [];
        var list = configuration.GetSection(section);
        foreach (var entry in list.GetChildren().Prepend(list))
        {
            if (entry.Value is { Length: > 0 })
            {
                _problems.Add(
                    $"{entry.Path} is not a setting. {section} is a list, whose settings are written {section}:0:Key."
                );
            }
            else if (entry != list && entry.AsEnumerable().Any(setting => setting.Value is { Length: > 0 }))
            {
                items.Add((entry.Path, Bind<T>(entry.Path, item => validate(item, entry.Path))));
            }
        }

        return items;
    }

    public void ThrowIfAnyProblem()
    {
        if (_problems.Count > 0)
        {
            throw new SettingsException(_problems);
        }
    }

    private static bool TrySet(object options, PropertyInfo setting, IConfigurationSection entry)
    {
        if (setting.PropertyType == typeof(string[]))
        {
            return TrySetList(options, setting, entry);
        }

        try
        {
            // An empty value, as a compose file gives for a variable that is not set, leaves the default.
            if (entry.Value is { Length: > 0 } text)
            {
                setting.SetValue(options, Parse(text, setting.PropertyType));
            }

            return !entry.GetChildren().Any();
        }
        catch (Exception fault) when (fault is FormatException or OverflowException or ArgumentException)
        {
            return false;
        }
    }

    // Given both ways, as by a file and a variable, it could not be told which is meant to override the other.
    private static bool TrySetList(object options, PropertyInfo setting, IConfigurationSection entry)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var items = entry.GetChildren().ToList();
        var text = string.Join(',', items.Prepend(entry).Select(item => item.Value));
        setting.SetValue(options, text.Split(',', Tidy));
        return (items.Count == 0 || string.IsNullOrEmpty(entry.Value))
            && !items.Exists(item => item.GetChildren().Any());
    }

    // Not with the framework's binder, which a native build cannot hold.
    private static object Parse(string text, Type type) =>
        Nullable.GetUnderlyingType(type) is { } inner ? Parse(text, inner)
        : type == typeof(TimeSpan) ? TimeSpan.Parse(text, CultureInfo.InvariantCulture)
        : type.IsEnum ? Enum.Parse(type, text, ignoreCase: true)
        : Convert.ChangeType(text, type, CultureInfo.InvariantCulture);

    private static string Describe(Type type) =>
        type == typeof(bool) || type == typeof(bool?) ? "true or false"
        : type == typeof(string[]) ? "either a list of strings or one string with commas, not both"
        : type == typeof(TimeSpan) ? "a time, written as hh:mm:ss"
        : type == typeof(string) ? "one string"
        : type.IsEnum ? string.Join(" or ", Enum.GetNames(type)).ToLowerInvariant()
        : "a whole number";
}
