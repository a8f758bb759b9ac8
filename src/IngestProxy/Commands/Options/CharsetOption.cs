using System.CommandLine;
using IngestProxy.Extraction.Detection.Charsets;
using IngestProxy.Settings;

namespace IngestProxy.Commands.Options;

/// <summary><c>--charset</c>, which stands for the <c>attachment</c> processor's option of that name.</summary>
internal sealed class CharsetOption : Option<string>
{
    public CharsetOption()
        : base("--charset")
    {
        Description =
            "The charset to assume for text files that do not reveal theirs, such as shift_jis or windows-1251.";
        HelpName = "NAME";
    }

    /// <returns>Null if the option was not given.</returns>
    /// <exception cref="SettingsException">No charset has that name.</exception>
    public string? Read(ParseResult parsed)
    {
        var name = parsed.GetValue(this);
        if (name is not null && Charset.FromLabel(name) is null)
        {
            throw new SettingsException($"{Name} does not know \"{name}\".");
        }

        return name;
    }
}
