using System.Diagnostics;
using System.Globalization;

namespace IngestProxy.Tests.Fuzzing;

/// <summary>
/// Tries mutated inputs: a fixed few in the tests, or as many as fit the time that <c>./dev fuzz</c> gives.
/// </summary>
internal static class FuzzRun
{
    /// <summary>Where <c>./dev fuzz</c> keeps its samples and findings; null in the tests.</summary>
    public static string? Folder { get; } = Environment.GetEnvironmentVariable("INGEST_PROXY_FUZZ_FOLDER");

    /// <param name="name">Of the parser, for the names of findings.</param>
    /// <param name="rounds">How many inputs the tests try.</param>
    /// <param name="share">This parser's part of a long run's time.</param>
    /// <param name="next">Makes an input.</param>
    /// <param name="check">Throws if the input shows a fault.</param>
    public static async Task RunAsync(
        string name,
        int rounds,
        double share,
        Func<Random, byte[]> next,
        Func<byte[], Task> check
    )
    {
        var seed = Number("INGEST_PROXY_FUZZ_SEED") ?? 1;
        var time = TimeSpan.FromMinutes(share * (Number("INGEST_PROXY_FUZZ_MINUTES") ?? 0));
        var random = new Random(seed);
        var clock = Stopwatch.StartNew();
        var findings = new List<string>();
        var round = 0;
        for (; (round < rounds || clock.Elapsed < time) && findings.Count < 50; round++)
        {
            var input = next(random);
            if (await Record.ExceptionAsync(() => check(input)) is not { } fault)
            {
                continue;
            }

            findings.Add($"{name}-{seed}-{round}: {fault}");
            if (Folder is null)
            {
                continue;
            }

            await File.WriteAllBytesAsync(Path.Combine(Folder, $"{name}-{seed}-{round}.bin"), input);
            await File.WriteAllTextAsync(Path.Combine(Folder, $"{name}-{seed}-{round}.txt"), fault.ToString());
        }

        TestContext.Current.TestOutputHelper?.WriteLine($"{name}: {round} inputs, {findings.Count} findings");
        Assert.True(findings.Count == 0, string.Join('\n', findings.Take(3)));
    }

    private static int? Number(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : null;
}
