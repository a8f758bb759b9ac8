using IngestProxy.Commands.Terminal;
using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Folders;

/// <summary>The end of each run of <c>index</c>: the files that need a word, and the counts.</summary>
internal sealed class ReportPrinter(bool dryRun, bool asJson)
{
    // A folder of photos would otherwise print every name on every run.
    private const int MostNamedForOneCause = 20;

    // Each file has one of these, but for a truncated one. Programs read this line, so it never changes.
    private static readonly FileOutcome[] OnLastLine =
    [
        FileOutcome.Indexed,
        FileOutcome.Unchanged,
        FileOutcome.Deleted,
        FileOutcome.Skipped,
        FileOutcome.Truncated,
        FileOutcome.Failed,
    ];

    // Null before the first run.
    private HashSet<(FileOutcome, string)>? _told;

    /// <summary>Of a later run, it prints only what is new. A run that breaks off still says what it did.</summary>
    public void Print(FolderReport report, bool isFinished)
    {
        var news = report.Remarks.Where(remark => _told?.Contains((remark.Outcome, remark.Path)) != true).ToList();
        var hasChangedIndex = report[FileOutcome.Indexed] + report[FileOutcome.Deleted] > 0;
        if (!hasChangedIndex && !(isFinished && (_told is null || news.Count > 0)))
        {
            return;
        }

        using var output = StandardOutput.Open();
        foreach (var line in asJson ? [AsJson(report, news)] : AsText(report, news))
        {
            output.WriteLine(SafeText.Line(line));
        }

        (_told ??= []).UnionWith(news.Select(remark => (remark.Outcome, remark.Path)));
    }

    /// <summary>A file that has been mended is reported again if it fails anew.</summary>
    public void ForgetMended(FolderReport report) =>
        _told?.IntersectWith(report.Remarks.Select(remark => (remark.Outcome, remark.Path)));

    private IEnumerable<string> AsText(FolderReport report, List<Remark> remarks)
    {
        foreach (
            var alike in remarks.GroupBy(remark => (remark.Outcome, Cause: IsShortened(remark) ? remark.Reason : null))
        )
        {
            var named = alike.Key.Cause is null ? int.MaxValue : MostNamedForOneCause;
            foreach (var (outcome, path, reason) in alike.Take(named))
            {
                yield return $"{Word(outcome)}: {path}{(reason.Length > 0 ? ": " : "")}{reason}";
            }

            var unnamed = alike.Count() - named;
            if (unnamed > 0)
            {
                yield return $"{Word(alike.Key.Outcome)}: {unnamed} more like these; --json names all.";
            }
        }

        var noText = report[FileOutcome.NoText];
        var gaps = report[FileOutcome.Gaps];
        if (noText + gaps > 0)
        {
            yield return $"Of the files in the index, {noText} with no text and {gaps} more with gaps";
        }

        yield return string.Join(", ", OnLastLine.Select(outcome => $"{report[outcome]} {Word(outcome)}"));
    }

    private static bool IsShortened(Remark remark) => remark.Outcome is FileOutcome.NoText or FileOutcome.Gaps;

    private string AsJson(FolderReport report, List<Remark> remarks)
    {
        var json = new MapValue();
        foreach (var outcome in Enum.GetValues<FileOutcome>())
        {
            json[Key(outcome)] = report[outcome];
        }

        json["files"] = new ListValue(
            remarks.Select(remark => new MapValue
            {
                ["path"] = SafeText.Readable(remark.Path),
                ["outcome"] = Key(remark.Outcome),
                ["reason"] = remark.Reason.Length > 0 ? new TextValue(remark.Reason) : null,
                ["gaps"] = remark.Gaps.Count > 0 ? new ListValue(remark.Gaps.Select(gap => (Value)gap)) : null,
            })
        );
        return json.ToString();
    }

    private string Key(FileOutcome outcome) => Word(outcome).Replace(' ', '_');

    private string Word(FileOutcome outcome) =>
        outcome switch
        {
            FileOutcome.Indexed when dryRun => "to send",
            FileOutcome.Deleted when dryRun => "to delete",
            FileOutcome.NoText => "no text",
            _ => outcome.ToString().ToLowerInvariant(),
        };
}
