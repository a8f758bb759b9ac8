using IngestProxy.Settings;

namespace IngestProxy.Commands.Terminal;

/// <summary>Ends a command that cannot go on with a line for each problem, and no stack trace.</summary>
internal static class CommandErrors
{
    public const int BadSettings = 2;

    private const int Failed = 1;
    private const int Interrupted = 130; // As a shell reports Ctrl-C.

    public static async Task<int> ReportAsync(Func<Task<int>> command)
    {
        try
        {
            return await command();
        }
        catch (SettingsException fault)
        {
            foreach (var problem in fault.Problems)
            {
                Print(problem);
            }

            return BadSettings;
        }
        catch (CommandException fault)
        {
            Print(fault.Message);
            return Failed;
        }
        catch (OperationCanceledException)
        {
            Print("Interrupted.");
            return Interrupted;
        }
    }

    public static void Print(string problem) => Console.Error.WriteLine($"ingest-proxy: {SafeText.Line(problem)}");
}
