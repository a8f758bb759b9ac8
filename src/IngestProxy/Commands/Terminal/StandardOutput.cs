namespace IngestProxy.Commands.Terminal;

/// <summary>Where a command prints its result.</summary>
internal static class StandardOutput
{
    public static bool IsTerminal => !Console.IsOutputRedirected && !IsDumb;

    /// <summary>Whether the terminal, if there is one, can neither colour nor redraw a line.</summary>
    public static bool IsDumb => Environment.GetEnvironmentVariable("TERM") == "dumb";

    /// <summary>In UTF-8, whatever the locale.</summary>
    public static StreamWriter Open() => new(Console.OpenStandardOutput(), bufferSize: 16 << 10);
}
