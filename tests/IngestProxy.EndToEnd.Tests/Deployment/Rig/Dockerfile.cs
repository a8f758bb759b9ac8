using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.RegularExpressions;
using IngestProxy.EndToEnd.Tests.Harness;

namespace IngestProxy.EndToEnd.Tests.Deployment.Rig;

/// <summary>What <c>deploy/Dockerfile</c> says, and its build stage, run without Docker.</summary>
internal static partial class Dockerfile
{
    private static readonly string[] Lines = Checkout
        .Read("deploy/Dockerfile")
        .Replace("\\\n", " ", StringComparison.Ordinal)
        .Split('\n');

    public static string[] Entrypoint => ExecForm("ENTRYPOINT");

    public static string[] Arguments => ExecForm("CMD");

    public static string[] HealthCheck => ExecForm("HEALTHCHECK");

    public static Dictionary<string, string> Environment =>
        All("ENV").Select(pair => pair.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]);

    /// <summary>Where the image has the published files.</summary>
    public static string ProgramFolder => LastCopy[^1];

    private static string OwnArchitecture =>
        RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "arm64" : "amd64";

    private static bool MayBeNative => System.Environment.GetEnvironmentVariable("INGEST_PROXY_NATIVE") != "0";

    private static string[] LastCopy => All("COPY").Last().Split(' ');

    public static bool IsNativeFor(string architecture) => MayBeNative && architecture == OwnArchitecture;

    public static IEnumerable<string> All(string instruction) =>
        Lines
            .Where(line => line.StartsWith($"{instruction} ", StringComparison.Ordinal))
            .Select(line => line[(instruction.Length + 1)..]);

    /// <summary>Runs the build stage's publishing on the files that <c>.dockerignore</c> lets through.</summary>
    /// <returns>The folder that the last stage copies.</returns>
    public static async Task<string> BuildAsync(string architecture, string context)
    {
        foreach (var line in Checkout.Read(".dockerignore").Split('\n').Where(line => line.StartsWith('!')))
        {
            Tools.Copy(line[1..], context);
        }

        var command = MountOption()
            .Replace(All("RUN").Single(run => run.Contains("dotnet publish", StringComparison.Ordinal)), "");
        var start = new ProcessStartInfo("sh", ["-c", command]) { WorkingDirectory = context };
        start.Environment["TARGETARCH"] = architecture;
        start.Environment["BUILDARCH"] = OwnArchitecture;
        start.Environment["NATIVE"] = MayBeNative ? "true" : "false";

        // The analyzers say the same for every processor, so one build with them shows that the context holds their
        // settings.
        if (architecture != "amd64")
        {
            start.Environment["RunAnalyzers"] = "false";
        }

        await Tools.OutputAsync(start);
        return Path.Combine(context, Path.GetRelativePath(All("WORKDIR").First(), LastCopy[^2]));
    }

    // The other form needs a shell.
    private static string[] ExecForm(string instruction) =>
        JsonSerializer.Deserialize<string[]>(
            string.Concat(All(instruction).Single().SkipWhile(character => character != '['))
        )!;

    [GeneratedRegex(@"^--mount=\S+")]
    private static partial Regex MountOption();
}
