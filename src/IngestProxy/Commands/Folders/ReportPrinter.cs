using IngestProxy.Commands.Terminal;

namespace IngestProxy.Commands.Folders;

/// <summary>The end of a run of <c>index</c>: the files that need a word, and the counts.</summary>
internal static class ReportPrinter
{
    public static void Print(FolderReport report, bool dryRun)
    {
        using var output = StandardOutput.Open();
        foreach (var (outcome, path, reason) in report.Remarks)
        {
            output.WriteLine(SafeText.Line($"{Word(outcome)}: {path}{(reason.Length > 0 ? ": " : "")}{reason}"));
        }

        // A changing file is among the indexed ones.
        var counted = Enum.GetValues<FileOutcome>().Where(outcome => outcome != FileOutcome.Changing);
        output.WriteLine(string.Join(", ", counted.Select(outcome => $"{report[outcome]} {Word(outcome)}")));

        string Word(FileOutcome outcome) => outcome switch
        {
            FileOutcome.Indexed when dryRun => "to send",
            FileOutcome.Deleted when dryRun => "to delete",
            _ => outcome.ToString().ToLowerInvariant(),
        };
    }
}
