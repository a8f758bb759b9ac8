using System.Globalization;
using System.Text.Json;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>
/// Another reader that makes Markdown without a model. It runs in Node, on bytes that are already in memory.
/// </summary>
/// <param name="Name">As <c>measure.mjs</c> knows it.</param>
/// <param name="Modules">The folder in which npm has installed it.</param>
internal sealed record Peer(string Name, string Modules)
{
    private static readonly string Script = Path.Combine(AppContext.BaseDirectory, "Peers", "measure.mjs");

    /// <summary>Those of the files that it makes Markdown of.</summary>
    public string[] Readable(string[] paths) =>
        [
            .. paths
                .Zip(JsonSerializer.Deserialize<bool[]>(Run(TimeSpan.Zero, paths))!)
                .Where(file => file.Second)
                .Select(file => file.First),
        ];

    /// <summary>The CPU time of all its threads, for each file.</summary>
    public double Milliseconds(string[] paths, TimeSpan duration) =>
        double.Parse(Run(duration, paths), CultureInfo.InvariantCulture);

    private string Run(TimeSpan duration, string[] paths)
    {
        Interruption.ThrowIfCome();
        using var process = Server.Start("node", [Script, Modules, Name, $"{duration.TotalSeconds}", .. paths]);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output.TrimEnd().Split('\n')[^1]
            : throw Api.Refusal(Name, process.ExitCode, errors.Result);
    }
}
