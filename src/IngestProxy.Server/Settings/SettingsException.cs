namespace IngestProxy.Settings;

/// <summary>All that is wrong with the settings. Each problem names its setting.</summary>
internal sealed class SettingsException(params IReadOnlyList<string> problems) : Exception(string.Join(' ', problems))
{
    public IReadOnlyList<string> Problems { get; } = problems;
}
