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

    /// <summary>Reads one section, for a command that needs no other.</summary>
    /// <exception cref="SettingsException">Something in the section is wrong.</exception>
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

    /// <param name="section">The section's path.</param>
    /// <param name="validate">Lists the problems of the options once all are set.</param>
    /// <param name="subsection">The name of a section within this one, which is bound separately.</param>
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

            var setting = Array.Find(known, property =>
                property.Name.Equals(entry.Key, StringComparison.OrdinalIgnoreCase)
            );
            if (setting is null)
            {
                var knownNames = string.Join(", ", known.Select(property => property.Name));
                _problems.Add($"{entry.Path} is not a setting. {section} has {knownNames}.");
            }
            else if (!TrySet(options, setting, entry))
            {
                _problems.Add($"{entry.Path} must be {Describe(setting.PropertyType)}.");
            }
        }

        _problems.AddRange(validate(options));
        return options;
    }

    /// <summary>Reads a list of options, each of which is checked under its own path, such as <c>Rules:0</c>.</summary>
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

    // A list may be given as items or as one string, but not as both. If a file gave one form and a variable the other,
    // it would be unclear which is meant to win.
    private static bool TrySetList(object options, PropertyInfo setting, IConfigurationSection entry)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var items = entry.GetChildren().ToList();
        var text = string.Join(',', items.Prepend(entry).Select(item => item.Value));
        setting.SetValue(options, text.Split(',', Tidy));
        var isGivenBothWays = items.Count > 0 && !string.IsNullOrEmpty(entry.Value);
        var hasNestedItems = items.Exists(item => item.GetChildren().Any());
        return !isGivenBothWays && !hasNestedItems;
    }

    // The framework's binder is not used, because it does not work in a native build.
    private static object Parse(string text, Type propertyType)
    {
        var type = Nullable.GetUnderlyingType(propertyType) ?? propertyType;
        if (type == typeof(TimeSpan))
        {
            return TimeSpan.Parse(text, CultureInfo.InvariantCulture);
        }

        return type.IsEnum
            ? Enum.Parse(type, text, ignoreCase: true)
            : Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
    }

    private static string Describe(Type type) =>
        type switch
        {
            _ when type == typeof(bool) || type == typeof(bool?) => "true or false",
            _ when type == typeof(string[]) => "either a list of strings or one string with commas, not both",
            _ when type == typeof(TimeSpan) => "a time, written as hh:mm:ss",
            _ when type == typeof(string) => "one string",
            _ when type.IsEnum => string.Join(" or ", Enum.GetNames(type)).ToLowerInvariant(),
            _ => "a whole number",
        };
}
