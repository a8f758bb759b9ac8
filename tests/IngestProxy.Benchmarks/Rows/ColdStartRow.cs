using System.Diagnostics;
using IngestProxy.Benchmarks.Documents;
using IngestProxy.Benchmarks.Report;
using IngestProxy.Benchmarks.Rig;

namespace IngestProxy.Benchmarks.Rows;

/// <summary>
/// The time from a command's start to its end, for a PDF of one page. Both programs' files are in the page cache.
/// </summary>
internal static class ColdStartRow
{
    public static IEnumerable<Result> Measure(Bench bench)
    {
        if (bench.Options.ColdBaseline is not { } baseline)
        {
            bench.Notes.Add("Skipped the cold start: give Tika's command with --cold-baseline.");
            yield break;
        }

        var folder = Directory.CreateTempSubdirectory("ingest-proxy-bench-");
        try
        {
            var file = DocumentSet.SmallPdf();
            var path = Path.Combine(folder.FullName, file.Name);
            File.WriteAllBytes(path, file.Bytes);
            Func<double>[] sides =
            [
                () => Run("exec \"$0\" extract", bench.Program, path),
                () => Run(baseline, "sh", path),
            ];
            foreach (var side in sides)
            {
                side();
            }

            var times = bench.Interleave(sides);
            yield return new Result(
                "Faster than Tika from a cold start",
                Target.AtLeast(20),
                "ms",
                new Side("extract", times[0]),
                new Side("Tika", times[1])
            )
            {
                IsSaving = true,
            };
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // Both go through a shell, which gets the paths as arguments and so never reads them as code.
    private static double Run(string command, string name, string path)
    {
        Interruption.ThrowIfCome();
        var clock = Stopwatch.StartNew();
        using var process = Server.Start("sh", ["-c", $"{command} \"$1\"", name, path]);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        var elapsed = clock.Elapsed;

        // Every generated page has this at its foot.
        return process.ExitCode == 0 && output.Contains("Page 1", StringComparison.Ordinal)
            ? elapsed.TotalMilliseconds
            : throw Api.Refusal($"\"{command}\" did not print the PDF's text, and", process.ExitCode, errors.Result);
    }
}
