using System.Text.RegularExpressions;
using IngestProxy.Settings;

namespace IngestProxy.Tests.Settings;

public sealed partial class SettingsManualTests
{
    [Fact]
    public void The_manual_names_every_setting_and_no_other()
    {
        var settings =
            from known in new[]
            {
                typeof(ProxySettings),
                typeof(Pipelines.PipelineOptions),
                typeof(IngestProxy.Extraction.Field),
            }
            from options in known.Assembly.GetTypes()
            let section = options.GetField("Section")?.GetRawConstantValue()
            where section is not null
            from property in options.GetProperties()
            where property.CanWrite
            select $"{section}:{property.Name}";

        var manual = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "settings.md"));
        var named = SettingName().Matches(manual).Select(match => $"{match.Groups[1]}:{match.Groups[2]}");

        Assert.Equal(settings.Order(), named.Distinct().Order());
    }

    // N stands for a place in a list.
    [GeneratedRegex(@"`(\w+(?::Aws)?)(?::N)?:(\w+)`")]
    private static partial Regex SettingName();
}
