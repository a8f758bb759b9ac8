using IngestProxy.Settings;

namespace IngestProxy.Commands;

/// <summary>Ends a command whose settings are wrong with a line for each problem, and no stack trace.</summary>
internal static class CommandErrors
{
    private const int BadSettings = 2;

    public static async Task<int> ReportAsync(Func<Task<int>> command)
    {
        try
        {
            return await command();
        }
        catch (SettingsException fault)
        {
            foreach (var problem in fault.Problems) await Console.Error.WriteLineAsync($"ingest-proxy: {problem}");
            return BadSettings;
        }
    }
}
