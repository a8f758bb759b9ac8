using System.Globalization;

namespace IngestProxy.Benchmarks.Rig;

/// <summary>A process and its children, as Linux accounts for them.</summary>
internal sealed class ProcessTree(int root)
{
    // The unit of /proc, whatever the kernel's own clock.
    private const double TicksPerSecond = 100;

    public int[] Children() =>
        [
            .. Directory
                .EnumerateDirectories("/proc")
                .Select(path => int.TryParse(Path.GetFileName(path), out var id) ? id : 0)
                .Where(id => id > 0 && Status(id) is [_, var parent, ..] && Number(parent) == root),
        ];

    /// <summary>User and system time, with that of children which have ended.</summary>
    public double CpuSeconds() =>
        Children().Append(root).Sum(id => Status(id).Skip(11).Take(4).Sum(Number)) / TicksPerSecond;

    /// <summary>The proportional set size, in which a page that processes share counts once.</summary>
    public double Megabytes() =>
        Children()
            .Append(root)
            .SelectMany(id => Read($"/proc/{id}/smaps_rollup").Split('\n'))
            .Where(line => line.StartsWith("Pss:", StringComparison.Ordinal))
            .Sum(line => Number(line["Pss:".Length..^"kB".Length]))
        * 1024
        / 1e6;

    // The fields after the program's name, which may itself hold spaces and brackets.
    private static string[] Status(int id) =>
        Read($"/proc/{id}/stat").Split(')')[^1].Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);

    private static string Read(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            return ""; // It has ended, or is another user's.
        }
    }
}
