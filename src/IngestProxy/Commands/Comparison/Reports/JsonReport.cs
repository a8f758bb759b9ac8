using IngestProxy.Pipelines.Values;

namespace IngestProxy.Commands.Comparison.Reports;

/// <summary>The report for a program: one object, on one line.</summary>
internal static class JsonReport
{
    public static string Of(Findings findings)
    {
        var report = new MapValue
        {
            ["folder"] = SafeText.Readable(findings.Job.Folder),
            ["url"] = findings.Job.Url,
            ["indexed_chars"] = findings.Job.IndexedChars,
            ["found"] = findings.Found,
            ["chosen"] = findings.Chosen,
            ["stopped"] = findings.Stopped,
            ["total"] = Of(findings.All),
            ["formats"] = new ListValue(
                findings.Formats.Select(format => new MapValue { ["type"] = format.Type }.Merge(Of(format.Totals)))
            ),
            ["weak"] = List(findings.Weak, Of),
            ["small_losses"] = List(findings.SmallLosses, Of),
            ["known"] = KnownLists(findings),
            ["most_lost"] = List(findings.MostLost, Of),
            ["most_gained"] = List(findings.MostGained, Of),
            ["failed"] = List(findings.Failed, Of),
            ["not_compared"] = List(findings.Skipped, file =>
                new() { ["path"] = SafeText.Readable(file.Path), ["reason"] = file.Reason }
            ),
        };

        // What that spells out can only be inside a string, where JSON spells it the same way.
        return $"{SafeText.Line(report.ToString())}\n";
    }

    private static MapValue List<T>(Ranking<T> files, Func<T, MapValue> describe) =>
        new() { ["count"] = files.Count, ["files"] = new ListValue(files.Top.Select(describe)) };

    private static MapValue KnownLists(Findings findings)
    {
        var lists = new MapValue();
        foreach (var (kind, files) in findings.Known)
        {
            lists[Wording.Name(kind)] = List(files, Of);
        }

        return lists;
    }

    private static MapValue Of(Totals totals)
    {
        var json = new MapValue { ["files"] = totals.Files };
        foreach (var verdict in Enum.GetValues<Verdict>())
        {
            json[Wording.Name(verdict)] = totals[verdict];
        }

        return json.Merge(
            new MapValue
            {
                ["recall"] = Number(totals.Recall),
                ["precision"] = Number(totals.Precision),
                ["cluster_words"] = totals.ClusterWords,
                ["words_lost"] = totals.Lost,
                ["words_missing"] = totals.Missing,
                ["words_gained"] = totals.Gained,
                ["cluster_seconds"] = Number(totals.ClusterTime.TotalSeconds),
                ["proxy_seconds"] = Number(totals.ProxyTime.TotalSeconds),
            }
        );
    }

    private static MapValue Of(ComparedFile file) =>
        new()
        {
            ["path"] = SafeText.Readable(file.Path),
            ["verdict"] = Wording.Name(file.Verdict),
            ["recall"] = Number(file.Recall),
            ["precision"] = Number(file.Precision),
            ["cluster"] = Of(file.Cluster),
            ["proxy"] = Of(file.Proxy),
            ["lost"] = Of(file.Lost),
            ["gained"] = Of(file.Gained),
            ["missing"] = Of(file.Missing),
            ["excerpts"] = new ListValue(
                file.Excerpts.Select(place => new MapValue
                {
                    ["cluster"] = string.Concat(place.Cluster),
                    ["proxy"] = string.Concat(place.Proxy),
                })
            ),
        };

    private static MapValue Of(Side side) =>
        new()
        {
            ["type"] = side.Type,
            ["words"] = side.Words,
            ["error"] = side.Error,
            ["seconds"] = Number(side.Time.TotalSeconds),
        };

    private static MapValue Of(WordChanges changes) =>
        new()
        {
            ["count"] = changes.Count,
            ["words"] = new ListValue(
                changes.Commonest.Select(word => new MapValue { ["word"] = word.Word, ["times"] = word.Times })
            ),
        };

    private static Value Number(double? number) =>
        number is { } known ? new NumberValue(Math.Round(known, 6)) : NullValue.Instance;
}
